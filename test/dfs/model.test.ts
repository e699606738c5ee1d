import { posix } from 'node:path';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { walk } from '../../dfs/paths/lookup.js';
import { readAll } from '../support/file-system-suite.js';
import { DATANODES, MiniDfs } from '../support/mini-dfs.js';

const DIRECTORY = null;

/** A file system too plain to be wrong: paths with their text. Each change says whether it is allowed. */
class Model extends Map {
  isDirectory = (path) => path === '/' || this.get(path) === DIRECTORY;
  isFile = (path) => typeof this.get(path) === 'string';
  hasParent = (path) => this.isDirectory(posix.dirname(path));
  tree = (top) => [...this.keys()].filter((path) => `${path}/`.startsWith(`${top}/`));

  mkdir({ path, flag: parents }) {
    if (this.has(path)) return parents && this.isDirectory(path);
    if (!this.hasParent(path) && !(parents && this.mkdir({ path: posix.dirname(path), flag: true }))) return false;
    return this.set(path, DIRECTORY);
  }

  create({ path, text, flag: overwrite }) {
    return this.hasParent(path) && (!this.has(path) || (overwrite && this.isFile(path))) && this.set(path, text);
  }

  append({ path, text }) {
    return this.isFile(path) && this.set(path, this.get(path) + text);
  }

  rename({ path, to, flag: overwrite }) {
    if (!this.has(path) || !this.hasParent(to) || to.startsWith(`${path}/`)) return false;
    if (this.has(to) && !(overwrite && this.isFile(path) && this.isFile(to))) return false;
    const moved = this.tree(path).map((old) => [to + old.slice(path.length), this.get(old)]);
    this.remove({ path, flag: true });
    return moved.every((entry) => this.set(...entry));
  }

  remove({ path, flag: recursive }) {
    return (
      this.has(path) && (recursive || this.tree(path).length === 1) && this.tree(path).every((old) => this.delete(old))
    );
  }
}

const real = {
  mkdir: (fs, { path, flag }) => fs.mkdir(path, { parents: flag }),
  create: (fs, { path, text, flag }) => fs.create(path, [Buffer.from(text)], { overwrite: flag, blockSize: 1024 }),
  append: (fs, { path, text }) => fs.append(path, [Buffer.from(text)]),
  rename: (fs, { path, to, flag }) => fs.rename(path, to, { overwrite: flag }),
  remove: (fs, { path, flag }) => fs.remove(path, { recursive: flag }),
};

const path = fc.array(fc.constantFrom('/a', '/b', '/é'), { minLength: 1, maxLength: 3 }).map((names) => names.join(''));
const operation = fc.record({
  verb: fc.constantFrom('create', ...Object.keys(real)),
  path,
  to: path,
  flag: fc.boolean(),
  text: fc.tuple(fc.string(), fc.nat(400)).map(([text, times]) => text.repeat(times)),
  restart: fc.oneof({ arbitrary: fc.constant(undefined), weight: 30 }, fc.constantFrom('namenode', ...DATANODES)),
});

async function contents(fs) {
  const found = [];
  for await (const { path, type } of walk(fs, await fs.status('/'))) {
    if (path !== '/') found.push([path, type === 'file' ? `${await readAll(fs, path)}` : DIRECTORY]);
  }
  return Object.fromEntries(found);
}

for (const seed of [1, 2]) {
  test(`random operations and restarts agree with a model, with seed ${seed}`, () =>
    MiniDfs.with(async (cluster) => {
      const model = new Model(Object.entries(await contents(cluster.fs)));
      const done = new Set();
      for (const [index, op] of fc.sample(operation, { seed, numRuns: 300 }).entries()) {
        const error = await real[op.verb](cluster.fs, op).catch((error) => error);
        const where = `operation ${index}, ${op.verb} ${op.path}: ${error}`;
        assert.is(error === undefined, Boolean(model[op.verb](op)), where);
        if (error) assert.match(error.code, /^E(NOENT|EXIST|ISDIR|NOTDIR|NOTEMPTY|INVAL)$/, where);
        else done.add(op.verb);
        if (op.restart) await cluster.stop(op.restart).then(() => cluster.start(op.restart));
        if (op.restart || index % 20 === 0) await cluster.tick();
        assert.equal(await contents(cluster.fs), Object.fromEntries(model), where);
      }
      assert.is(done.size, Object.keys(real).length);
      const needed = 2 * [...model.values()].join('').length;
      await cluster.until('no block is left over', async () => (await cluster.fs.space()).used === needed);
    }));
}

test.run();
