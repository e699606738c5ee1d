import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/**
 * Compiles each AssemblyScript file `NAME.as.ts` that no other imports to `NAME.wasm.ts`, whose default export is the
 * WebAssembly's bytes. As a module, a kernel travels inside every bundle.
 */
export async function buildKernels(): Promise<void> {
  const sources = ['dfs', 'mapreduce']
    .flatMap((top) => readdirSync(top, { recursive: true, encoding: 'utf8' }).map((name) => join(top, name)))
    .filter((path) => path.endsWith('.as.ts'));
  for (const source of sources) {
    const folder = sources.filter((other) => dirname(other) === dirname(source));
    const isPart = folder.some((other) => readFileSync(other, 'utf8').includes(`'./${basename(source, '.ts')}'`));
    const target = source.replace(/\.as\.ts$/, '.wasm.ts');
    const built = statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (isPart || folder.every((other) => statSync(other).mtimeMs < built)) continue;
    const base64 = Buffer.from(await compile(source)).toString('base64');
    writeFileSync(target, `// Built from ${basename(source)}.\nexport default Buffer.from('${base64}', 'base64');\n`);
  }
}

async function compile(source: string): Promise<Uint8Array> {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = '-O3 --noAssert --runtime stub --enable simd --importMemory --use abort= --outFile kernel.wasm';
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([source, ...flags.split(' ')], {
    writeFile(_name, content) {
      if (typeof content !== 'string') binary = content;
    },
  });
  if (error || !binary) throw new Error(`${source} does not compile:\n${stderr}`);
  return binary;
}
