import { createCipheriv } from 'node:crypto';
import { crc32 as reference } from 'node:zlib';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { crc32 } from '../../dfs/common/crc32.js';

const noise = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(1_100_000));

test("it is zlib's CRC32 at any length and alignment, and after any earlier CRC", () => {
  const lengths = fc.oneof(fc.nat(1 << 20), fc.integer({ min: 16_300, max: 22_000 }), fc.constant(1 << 20));
  const agrees = fc.property(fc.nat(99), lengths, fc.integer({ min: 0, max: 0xffffffff }), (start, length, before) => {
    const bytes = noise.subarray(start, start + length);
    assert.is(crc32(bytes, before), reference(bytes, before));
  });
  fc.assert(agrees, { seed: 1, numRuns: 500 });
});

test.run();
