import * as nodeFs from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import * as assert from 'uvu/assert';
import { connect } from '../../../cluster/client/index.js';
import { calfSuite } from '../../support/calf.js';
import { patterned, rejects } from '../../support/file-system-suite.js';

const { test, calf } = calfSuite('calf/client');
const { fs, close } = await connect({ home: calf.home });
const node = { ...nodeFs, ...nodeFs.promises };

test.before(async () => {
  nodeFs.mkdirSync(`${calf.folder}/work`);
  process.chdir(`${calf.folder}/work`);
});
test.after(close);

// Each step runs on calf and on Node's own files, and must give the same value or the same error code.
for (const step of [
  (fs) => fs.writeFile('a', 'héllo'),
  (fs) => fs.writeFile('a', 'x', { flag: 'wx' }),
  (fs) => fs.appendFile('a', '2021', 'hex'),
  (fs) => fs.appendFile('b', new Uint16Array([1, 2]).subarray(1)),
  (fs) => fs.writeFile('c', ['one', Buffer.from('two')]),
  (fs) => Promise.all([fs.readFile('a', 'utf8'), fs.readFile('b'), fs.readFile('c', { encoding: 'base64' })]),
  (fs) => fs.readFile('missing'),
  (fs) => fs.writeFile('missing/a', ''),
  (fs) => fs.writeFile('a/below', ''),
  (fs) => fs.mkdir('d/e'),
  (fs) => fs.mkdir('d/e', { recursive: true }).then(() => {}),
  (fs) => fs.mkdir('d'),
  (fs) => fs.mkdir('a', { recursive: true }),
  (fs) => fs.readFile('d'),
  (fs) => fs.writeFile('d', ''),
  (fs) => fs.copyFile('a', 'd/e/f'),
  (fs) => fs.copyFile('a', 'b', nodeFs.constants.COPYFILE_EXCL),
  (fs) => fs.copyFile('missing', 'b'),
  (fs) => fs.readdir('.', { recursive: true }).then((names) => names.sort()),
  (fs) => fs.readdir('d', { withFileTypes: true }).then(([e]) => [e.name, e.parentPath, e.isDirectory(), e.isFile()]),
  (fs) => fs.readdir('a'),
  (fs) => fs.chmod('a', '600'),
  (fs) => fs.utimes('a', 1000, new Date(2e12)),
  (fs) => fs.stat('a').then((stats) => [stats.size, stats.mode, stats.atimeMs, stats.mtime, stats.isFile()]),
  (fs) => fs.access('missing'),
  (fs) => fs.rename('b', 'c'),
  (fs) => fs.rename('c', 'd'),
  (fs) => fs.rename('d', 'c'),
  (fs) => fs.rename('d', 'd/e/inside'),
  (fs) => fs.mkdir('empty').then(() => fs.rename('empty', 'd')),
  (fs) => fs.rename('d', 'empty'),
  (fs) => fs.rmdir('empty'),
  (fs) => fs.rmdir('a'),
  (fs) => fs.rm('missing'),
  (fs) => fs.rm('missing', { force: true }),
  (fs) => fs.rm('empty', { recursive: true }),
  (fs) => fs.unlink('c'),
  (fs) => pipeline(Readable.from(['012', '345']), fs.createWriteStream('s')),
  (fs) => pipeline(Readable.from(['6789']), fs.createWriteStream('s', { flags: 'a' })),
  (fs) => pipeline(Readable.from([patterned(1e6), 'x']), fs.createWriteStream('missing/s')),
  (fs) => fs.createReadStream('s', { start: 2, end: 7, encoding: 'utf8' }).reduce((all, text) => all + text),
  (fs) => fs.createReadStream('missing').toArray(),
  (fs) => fs.readdir('.'),
]) {
  test(`as node:fs: ${step}`, async () => {
    const outcome = (fs) => step(fs).catch((error) => error.code ?? error);
    assert.equal(await outcome(fs), await outcome(node));
  });
}

test('streams carry many chunks intact, and between file systems', async () => {
  const bytes = patterned(5_000_000);
  await pipeline(nodeFs.createReadStream(calf.write('big', bytes)), fs.createWriteStream('/big', { replication: 3 }));
  assert.is((await fs.stat('/big')).replication, 3);
  assert.ok(Buffer.concat(await fs.createReadStream('/big').toArray()).equals(bytes));
  await fs.copyFile('/big', 'file:copy');
  assert.ok(nodeFs.readFileSync('copy').equals(bytes));
  await rejects(fs.rename('/big', 'file:moved'), 'EXDEV');
});

test('a write stream that is destroyed stores nothing', async () => {
  const stream = fs.createWriteStream('/unfinished');
  await new Promise((written) => stream.write(patterned(2_000_000), written));
  await new Promise((closed) => stream.destroy().on('close', closed));
  await rejects(fs.stat('/unfinished'), 'ENOENT');
});

test.run();
