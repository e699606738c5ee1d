import { randomBytes } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { MiB } from '../../dfs/common/sizes.js';
import { readAll, rejects } from '../support/file-system-suite.js';
import { diskUsed, MiniDfs, unavailable } from '../support/mini-dfs.js';

const scenario = (name, body) => test(name, () => MiniDfs.with((cluster) => body(cluster, cluster.fs)));
const text = async (fs, path) => `${await readAll(fs, path)}`;
const used = async (fs) => (await fs.space()).used;

/** Begins to write a file, and stalls after its first block. */
async function stalledWrite(cluster, fs, path) {
  let resume: () => void;
  async function* content() {
    yield Buffer.alloc(1024, 'a');
    await new Promise((wake) => (resume = wake));
    yield Buffer.from('end');
  }
  const done = fs.create(path, content(), { blockSize: 1024 });
  await cluster.until('the first block is stored', async () => resume && (await used(fs)) === 2048);
  return () => {
    resume();
    return done;
  };
}

scenario('a file has one writer, and a dead one leaves no file, lease or block', async (cluster, fs) => {
  const finish = await stalledWrite(cluster, cluster.client('7@'), '/f');
  await rejects(fs.status('/f'), 'ENOENT');
  assert.match((await fs.create('/f', []).catch((error) => error)).message, 'being written by process 7');
  cluster.deadHolders.add('7@');
  await cluster.until('its block is gone', async () => (await used(fs)) === 0);
  await fs.create('/f', [Buffer.from('mine')]);
  await rejects(finish(), 'EIO');
  assert.is(await text(fs, '/f'), 'mine');
});

scenario('a writer outlives the namenode', async (cluster, fs) => {
  const finish = await stalledWrite(cluster, fs, '/f');
  await cluster.stop('namenode').then(() => cluster.start('namenode'));
  await cluster.tick(3);
  await finish();
  assert.is(await text(fs, '/f'), `${'a'.repeat(1024)}end`);
});

scenario('a lease ends with the cluster, even if its holder lives on', async (cluster, fs) => {
  await stalledWrite(cluster, cluster.client('7@'), '/f');
  cluster.epoch = 'second';
  await cluster.stopAll().then(() => cluster.startAll());
  await fs.create('/f', []);
});

scenario('a client that could not give a lease back does so at its next write', async (cluster, fs) => {
  cluster.intercept = ({ method }, proceed) =>
    /finishCreate|release/.test(method) ? Promise.reject(unavailable('namenode')) : proceed();
  await rejects(fs.create('/f', []), 'UNAVAILABLE');
  cluster.intercept = (_, proceed) => proceed();
  await rejects(cluster.client('7@').create('/f', []), 'EBUSY');
  await fs.create('/f', []);
});

scenario('a change whose answer dies with the namenode is made once', async (cluster, fs) => {
  const lost = new Set();
  cluster.intercept = async ({ method }, proceed) => {
    const result = await proceed();
    if (!/^(mkdir|finish|rename|remove)/.test(method) || lost.has(method)) return result;
    lost.add(method);
    await cluster.stop('namenode').then(() => cluster.start('namenode'));
    throw unavailable('namenode');
  };
  await fs.mkdir('/d');
  await fs.create('/d/f', [Buffer.from('one')]);
  await fs.append('/d/f', [Buffer.from('two')]);
  await fs.rename('/d/f', '/f');
  await fs.remove('/d');
  assert.equal([lost.size, await text(fs, '/f')], [5, 'onetwo']);
});

scenario('a full disk gives a clear error, harms nothing, and lets files be removed', async (cluster, fs) => {
  await fs.create('/old', [Buffer.from('safe')]);
  cluster.reserve = 2 ** 60;
  await cluster.stopAll().then(() => cluster.startAll());
  await rejects(fs.create('/old', [Buffer.from('new')], { overwrite: true }), 'ENOSPC');
  await rejects(fs.append('/old', [Buffer.from('more')]), 'ENOSPC');
  assert.is(await text(fs, '/old'), 'safe');
  await fs.remove('/old');
  await cluster.until('its space is free', async () => (await used(fs)) === 0);
});

scenario('removing files returns their space to the disk', async (cluster, fs) => {
  const kept = randomBytes(MiB);
  await fs.create('/large', [randomBytes(12 * MiB)], { blockSize: 4 * MiB });
  await fs.create('/kept', [kept]);
  await fs.create('/small', [randomBytes(MiB)], { blockSize: 64 * 1024 });
  assert.ok(diskUsed(cluster.folder) > 28 * MiB);
  for (const path of ['/large', '/small']) await fs.remove(path);
  await cluster.until('the space is back', () => diskUsed(cluster.folder) < 2.5 * MiB);
  assert.ok(kept.equals(await readAll(fs, '/kept')));
});

for (const [harm, doHarm] of Object.entries({
  'is gone': (store) => rmSync(store, { recursive: true }),
  'is gone with its witness': (store) => [store, `${store}.witness`].map((path) => rmSync(path, { recursive: true })),
  'is an older copy': (store) => {
    rmSync(store, { recursive: true });
    cpSync(`${store}.older`, store, { recursive: true });
  },
  'will not open': (store) => writeFileSync(join(store, 'CURRENT'), 'garbage'),
  'has a flipped bit': (store) => {
    const log = join(
      store,
      readdirSync(store).find((name) => name.endsWith('.log')),
    );
    const bytes = readFileSync(log);
    bytes[bytes.lastIndexOf('precious')] ^= 1;
    writeFileSync(log, bytes);
  },
})) {
  scenario(`a namenode whose store ${harm} refuses to start`, async (cluster, fs) => {
    const store = join(cluster.folder, 'namenode');
    cpSync(store, `${store}.older`, { recursive: true });
    await fs.create('/precious', [Buffer.from('data')]);
    await cluster.stopAll();
    cpSync(store, `${store}.backup`, { recursive: true });
    doHarm(store);
    for (const _attempt of [1, 2]) await rejects(cluster.start('namenode'), 'BAD_HOME');
    rmSync(store, { recursive: true, force: true });
    cpSync(`${store}.backup`, store, { recursive: true });
    await cluster.startAll();
    assert.is(await text(fs, '/precious'), 'data');
  });
}

scenario('a datanode of another file system keeps its blocks', async (cluster, fs) => {
  await fs.create('/f', [Buffer.from('data')], { replication: 3 });
  await cluster.stopAll();
  await MiniDfs.with(async (other) => {
    await other.stop('datanode-1');
    const folder = join(other.folder, 'datanode-1');
    rmSync(folder, { recursive: true });
    cpSync(join(cluster.folder, 'datanode-1'), folder, { recursive: true });
    await other.start('datanode-1');
    await other.tick(3);
    assert.match(other.fatal[0].message, 'blocks of another file system');
    assert.match(`${other.nodes.get('datanode-1').read({ block: 1, offset: 0, end: 4 })}`, /^data/);
  });
});

test.run();
