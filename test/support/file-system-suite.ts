import * as assert from 'uvu/assert';
import { glob } from '../../dfs/paths/glob.js';

export async function readAll(fs, path, start = undefined, end = undefined) {
  const file = await fs.open(path);
  const chunks = [];
  for await (const chunk of file.read(start, end)) {
    assert.ok(chunk.length <= 2 ** 20, 'a chunk is at most 1 MiB');
    chunks.push(Buffer.from(chunk));
  }
  await file.close();
  return Buffer.concat(chunks);
}

export async function rejects(promise, ...codes) {
  const error = await promise.then(
    () => undefined,
    (thrown) => thrown,
  );
  assert.ok(codes.includes(error?.code), `expected ${codes.join(' or ')}, but got ${error?.code} (${error})`);
}

/** Bytes in which a misplaced range shows. */
export function patterned(size) {
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size; at++) bytes[at] = Math.imul(at, 2654435761) >>> 24;
  return bytes;
}

export const awkwardNames = ['a b', '100%', '%2F', '%25', 'a+b', 'k=v&x', 'what?#;', 'naïve 数据 🐄', 'q"\'<b>', '-x'];

/** Adds the tests that every back end must pass. `connect` gives the back end and a directory to work in. */
export function fileSystemSuite(test, connect) {
  let count = 0;
  const check = (name, body) =>
    test(name, async () => {
      const { fs, folder } = await connect();
      const dir = `${folder}/case-${count++}`;
      await fs.mkdir(dir, { parents: true });
      await body({
        fs,
        dir,
        write: (name, text, options) => fs.create(`${dir}/${name}`, [Buffer.from(text)], options),
        text: async (name) => `${await readAll(fs, `${dir}/${name}`)}`,
        names: async (path = dir) => (await fs.list(path)).map((status) => status.path.slice(path.length + 1)),
      });
    });

  check('describes files and directories', async ({ fs, dir, write }) => {
    await write('f', 'hello', { mode: 0o640 });
    const file = await fs.status(`${dir}/f`);
    assert.equal([file.path, file.type, file.size, file.mode], [`${dir}/f`, 'file', 5, 0o640]);
    assert.ok(file.blockSize > 0 && file.replication > 0 && file.owner && file.group);
    assert.ok(Math.abs(file.modified - Date.now()) < 600_000);
    const { type, size, blockSize, replication } = await fs.status(dir);
    assert.equal([type, size, blockSize, replication], ['directory', 0, 0, 0]);
    assert.equal((await fs.status('/')).path, '/');
    await rejects(fs.status(`${dir}/missing`), 'ENOENT');
    await rejects(fs.status(`${dir}/f/below`), 'ENOENT', 'ENOTDIR');
  });

  check('lists in the byte order of names', async ({ fs, dir, write, names }) => {
    assert.equal(await names(), []);
    for (const name of ['b', 'a.1', '😀', 'B', '\uff5e', '.hidden']) await write(name, '');
    await fs.mkdir(`${dir}/a`);
    await write('a/inner', '');
    assert.equal(await names(), ['.hidden', 'B', 'a', 'a.1', 'b', '\uff5e', '😀']);
    await rejects(fs.list(`${dir}/missing`), 'ENOENT');
    await rejects(fs.list(`${dir}/b`), 'ENOTDIR');
  });

  check('makes directories', async ({ fs, dir, write }) => {
    await rejects(fs.mkdir(`${dir}/a/b`), 'ENOENT');
    await fs.mkdir(`${dir}/a/b`, { parents: true });
    await fs.mkdir(`${dir}/a/b`, { parents: true });
    await rejects(fs.mkdir(`${dir}/a/b`), 'EEXIST');
    await fs.mkdir(`${dir}/private`, { mode: 0o700 });
    assert.is((await fs.status(`${dir}/private`)).mode, 0o700);
    await write('f', '');
    await rejects(fs.mkdir(`${dir}/f`, { parents: true }), 'EEXIST', 'ENOTDIR');
    await rejects(fs.mkdir(`${dir}/f/below`, { parents: true }), 'ENOTDIR');
  });

  check('reads any range of a file of several blocks', async ({ fs, dir }) => {
    const bytes = patterned(2_500_000);
    const reused = Buffer.alloc(300_000);
    function* chunks() {
      for (let at = 0; at < bytes.length; at += reused.length) yield reused.subarray(0, bytes.copy(reused, 0, at));
    }
    await fs.create(`${dir}/big`, chunks(), { blockSize: 2 ** 20 });
    for (const [start, end] of [[], [5, 5], [1, 2], [2 ** 20 - 1, 2 ** 20 + 1], [2e6, 9e6], [2.5e6], [9e6, 1e7]]) {
      assert.ok((await readAll(fs, `${dir}/big`, start, end)).equals(bytes.subarray(start, end)), `${start} to ${end}`);
    }
    const file = await fs.open(`${dir}/big`);
    const covered = file.blocks.reduce((at, { offset, length }) => (offset === at ? at + length : Number.NaN), 0);
    assert.is(covered, bytes.length);
    for await (const _ of file.read()) break;
    for await (const chunk of file.read(7, 8)) assert.is(chunk[0], bytes[7]);
    await file.close();
  });

  check('opens an empty file, but no directory', async ({ fs, dir, text }) => {
    await fs.create(`${dir}/empty`, []);
    assert.is(await text('empty'), '');
    await rejects(fs.open(dir), 'EISDIR');
    await rejects(fs.open(`${dir}/missing`), 'ENOENT');
  });

  check('replaces a file only when asked, and never a directory', async ({ fs, dir, write, text }) => {
    await write('f', 'first');
    await rejects(write('f', 'second'), 'EEXIST');
    assert.is(await text('f'), 'first');
    await write('f', 'third', { overwrite: true });
    assert.is(await text('f'), 'third');
    await fs.mkdir(`${dir}/d`);
    await rejects(write('d', '', { overwrite: true }), 'EISDIR');
    await rejects(write('missing/f', ''), 'ENOENT');
    await rejects(write('f/below', ''), 'ENOTDIR');
  });

  check('a file appears whole or not at all', async ({ fs, dir, write, text, names }) => {
    await write('old', 'kept');
    const seen = [];
    async function* failing() {
      yield patterned(1_500_000);
      seen.push(await names(), await text('old'));
      throw Object.assign(new Error('the source broke'), { code: 'BROKE' });
    }
    await rejects(fs.create(`${dir}/new`, failing()), 'BROKE');
    await rejects(fs.create(`${dir}/old`, failing(), { overwrite: true }), 'BROKE');
    assert.equal(seen, [['old'], 'kept', ['old'], 'kept']);
    await fs.remove(`${dir}/old`);
    await fs.remove(dir);
  });

  check('appends', async ({ fs, dir, write, text }) => {
    await write('log', 'one');
    await fs.append(`${dir}/log`, [Buffer.from(' two'), Buffer.from(' three')]);
    await fs.append(`${dir}/log`, []);
    assert.is(await text('log'), 'one two three');
    await rejects(fs.append(`${dir}/missing`, []), 'ENOENT');
    await rejects(fs.append(dir, []), 'EISDIR');
  });

  check('renames', async ({ fs, dir, write, text, names }) => {
    await fs.mkdir(`${dir}/d`);
    await fs.mkdir(`${dir}/empty`);
    await write('d/f', 'inner');
    await write('a', 'A');
    await write('b', 'B');
    await rejects(fs.rename(`${dir}/a`, `${dir}/b`), 'EEXIST');
    await rejects(fs.rename(`${dir}/a`, `${dir}/d`), 'EEXIST');
    await rejects(fs.rename(`${dir}/d`, `${dir}/empty`), 'EEXIST');
    await rejects(fs.rename(`${dir}/a`, `${dir}/empty`, { overwrite: true }), 'EEXIST', 'EISDIR');
    await rejects(fs.rename(`${dir}/d`, `${dir}/empty`, { overwrite: true }), 'EEXIST', 'EISDIR');
    await rejects(fs.rename(`${dir}/missing`, `${dir}/c`), 'ENOENT');
    await rejects(fs.rename(`${dir}/a`, `${dir}/missing/c`), 'ENOENT');
    await rejects(fs.rename(`${dir}/d`, `${dir}/d/inside`), 'EINVAL');
    await fs.rename(`${dir}/a`, `${dir}/b`, { overwrite: true });
    await fs.rename(`${dir}/d`, `${dir}/e`);
    assert.equal([await names(), await text('b'), await text('e/f')], [['b', 'e', 'empty'], 'A', 'inner']);
  });

  check('removes', async ({ fs, dir, write, names }) => {
    await fs.mkdir(`${dir}/d/e`, { parents: true });
    await write('d/e/f', 'x');
    await write('d2', 'x');
    await rejects(fs.remove(`${dir}/d`), 'ENOTEMPTY');
    await fs.remove(`${dir}/d`, { recursive: true });
    assert.equal(await names(), ['d2']);
    await rejects(fs.remove(`${dir}/d`, { recursive: true }), 'ENOENT');
  });

  check('keeps mode and times', async ({ fs, dir, write }) => {
    await write('f', 'x');
    await fs.setAttributes(`${dir}/f`, { mode: 0o600, modified: 1e12, accessed: 1.1e12 });
    await fs.setAttributes(`${dir}/f`, { accessed: 1.2e12 });
    const { mode, modified, accessed } = await fs.status(`${dir}/f`);
    assert.equal([mode, modified, accessed], [0o600, 1e12, 1.2e12]);
    await rejects(fs.setAttributes(`${dir}/missing`, { mode: 0o600 }), 'ENOENT');
  });

  check('keeps awkward names', async ({ fs, dir, write, text, names }) => {
    for (const name of awkwardNames) {
      await write(name, name);
      await fs.rename(`${dir}/${name}`, `${dir}/${name}${name}`);
      assert.is(await text(name + name), name);
    }
    assert.equal((await names()).sort(), awkwardNames.map((name) => name + name).sort());
  });

  check('matches globs', async ({ fs, dir, write }) => {
    await fs.mkdir(`${dir}/d`);
    for (const name of ['a1', 'a2', 'b1', '.dot', 'x[1]', 'd/a1', 'é*']) await write(name, '');
    for (const [pattern, expected] of [
      ['*', '.dot a1 a2 b1 d x[1] é*'],
      ['?1', 'a1 b1'],
      ['[a-b][!2]', 'a1 b1'],
      ['[^a]1', 'b1'],
      ['{b1,a{1,3},d/a1,a1}', 'a1 b1 d/a1'],
      ['*/a*', 'd/a1'],
      ['*/a1', 'd/a1'],
      ['é\\*', 'é*'],
      ['x[1]', 'x[1]'],
      ['a.', ''],
      ['missing/*', ''],
      ['a1/*', ''],
    ]) {
      const found = await glob(fs, `${dir}/${pattern}`);
      assert.is(found.map(({ path }) => path.slice(dir.length + 1)).join(' '), expected, pattern);
    }
  });

  check('tells its space', async ({ fs }) => {
    const { capacity, used, available } = await fs.space();
    assert.ok(capacity > 0 && used >= 0 && available > 0 && available <= capacity);
  });
}
