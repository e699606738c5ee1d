import wasm from './crc32.wasm.js';
import { KiB } from './sizes.js';

type Kernel = Record<'REACH' | 'PIECE' | 'TAIL', { value: number }> & {
  begin(crc: number): void;
  drop(length: number): void;
  settleTail(): void;
};

const WORTH_SHORTENING = 16 * KiB;
/** As the start of a CRC, this clears its register. */
const FROM_ZERO = 0xffffffff;

let shorten: ((bytes: Uint8Array, before: number) => Uint8Array) | undefined;

/** The same as zlib's `crc32`, and several times faster on long data, which crc32.as.ts shortens first. */
export function crc32(data: Uint8Array | string, before = 0): number {
  // Fetched late, as commands that move no data need not load zlib.
  const zlib = process.getBuiltinModule('node:zlib');
  if (typeof data === 'string' || data.length < WORTH_SHORTENING) return zlib.crc32(data, before);
  shorten ??= loadKernel();
  return zlib.crc32(shorten(data, before), FROM_ZERO);
}

function loadKernel(): NonNullable<typeof shorten> {
  const memory = new WebAssembly.Memory({ initial: 1 });
  const kernel = new WebAssembly.Instance(new WebAssembly.Module(wasm), { env: { memory } })
    .exports as unknown as Kernel;
  const shared = new Uint8Array(memory.buffer);
  const [reach, piece, tail] = [kernel.REACH.value, kernel.PIECE.value, kernel.TAIL.value];
  return (bytes, before) => {
    const dropped = bytes.length - reach - (bytes.length % 16);
    kernel.begin(before);
    for (let at = 0; at < dropped; at += tail - piece) {
      const part = bytes.subarray(at, Math.min(dropped, at + tail - piece));
      shared.set(part, piece);
      kernel.drop(part.length);
    }
    shared.set(bytes.subarray(dropped), tail);
    kernel.settleTail();
    return shared.subarray(tail, tail + bytes.length - dropped);
  };
}
