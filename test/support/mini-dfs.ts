import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { DfsClient } from '../../dfs/client/dfs-client.js';
import { CalfError } from '../../dfs/common/errors.js';
import { Datanode } from '../../dfs/datanode/datanode.js';
import { DatanodeFolder } from '../../dfs/datanode/folder.js';
import { Namenode } from '../../dfs/namenode/namenode.js';

export const DATANODES = ['datanode-1', 'datanode-2', 'datanode-3'];

export const unavailable = (id) => new CalfError('UNAVAILABLE', `${id} is not running.`);

/** A namenode and three datanodes in this process, on real stores. Time passes only in `tick`. */
export class MiniDfs {
  folder = mkdtempSync(join(tmpdir(), 'calf-test-'));
  nodes = new Map();
  time = 1e12;
  epoch = 'first';
  deadHolders = new Set();
  fatal = [];
  /** Bytes of the disk that the datanodes leave free. */
  reserve = 0;
  /** Sees every call, and may change what comes of it. */
  intercept = (_call, proceed) => proceed();
  clock = { now: () => this.time, sleep: () => nextTurn() };
  fs = this.client();

  static async with(body) {
    const cluster = await new MiniDfs().startAll();
    try {
      await body(cluster);
    } finally {
      await cluster.close();
    }
  }

  /** A client that waits lets time pass. */
  client(holder = '1@') {
    const clock = { ...this.clock, sleep: () => this.tick() };
    return new DfsClient({ clock, holder, namenode: this.remote('namenode'), datanodes: (id) => this.remote(id) });
  }

  remote(node) {
    const call = async (method, ...sent) => {
      const args = sent.map(copy);
      const proceed = async () => {
        if (!this.nodes.has(node)) throw unavailable(node);
        return copy(await this.nodes.get(node)[method](...args));
      };
      return this.intercept({ node, method, args }, proceed);
    };
    return { call, with: () => this.remote(node) };
  }

  async start(id) {
    const { clock, epoch } = this;
    const folder = join(this.folder, id);
    const onFatal = (error) => this.fatal.push(error);
    if (id === 'namenode') {
      const datanodesJoined = DATANODES.some((id) => new DatanodeFolder(join(this.folder, id)).namespace);
      const isAlive = (holder) => !this.deadHolders.has(holder);
      const options = { folder, witness: `${folder}.witness`, datanodes: DATANODES, datanodesJoined, owner: 'me' };
      return void this.nodes.set(id, await Namenode.open({ ...options, clock, epoch, isAlive, onFatal }));
    }
    mkdirSync(folder, { recursive: true });
    const peers = { namenode: this.remote('namenode'), datanodes: (id) => this.remote(id) };
    const options = { id, folder: new DatanodeFolder(folder, this.reserve), clock, log() {}, onFatal };
    this.nodes.set(id, await Datanode.open({ ...options, ...peers }));
    await this.nodes.get(id).heartbeat();
  }

  async stop(id) {
    const node = this.nodes.get(id);
    this.nodes.delete(id);
    await node?.close();
  }

  async startAll() {
    for (const id of ['namenode', ...DATANODES]) await this.start(id);
    return this;
  }

  async stopAll() {
    for (const id of [...this.nodes.keys()]) await this.stop(id);
  }

  async close() {
    await this.stopAll();
    rmSync(this.folder, { recursive: true });
  }

  async tick(times = 1) {
    for (let round = 0; round < times; round++) {
      this.time += 1000;
      for (const node of [...this.nodes.values()]) await node.tick();
      await nextTurn();
    }
  }

  /** Lets time pass, and the disks work, until `probe` holds. */
  async until(what, probe) {
    for (const deadline = Date.now() + 60_000; !(await probe()); await sleep(2)) {
      if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}`);
      await this.tick();
    }
  }

  healed() {
    return this.until('the cluster has healed', async () => {
      const { blocks, blocksWithCorruptReplicas } = await this.fs.report();
      return blocksWithCorruptReplicas + total(Object.values(blocks)) === blocks.healthy;
    });
  }

  async blocks(path) {
    return (await this.fs.inspect(path)).files.flatMap((file) => file.blocks);
  }

  /** The nodes with a live replica of the file's first block, the one that a reader would ask first. */
  async holders(path) {
    const [{ replicas }] = await this.blocks(path);
    return replicas.filter(({ state }) => state === 'live').map(({ node }) => node);
  }

  /** Flips a bit where a datanode stores `bytes`. */
  async rot(id, bytes) {
    // Opening a store moves its log into a table, where LevelDB does not check it.
    await this.stop(id).then(() => this.start(id));
    await this.stop(id);
    rotStored(join(this.folder, id), bytes);
    await this.start(id);
  }
}

export function rotStored(datanodeFolder, bytes) {
  const holding = filesIn(datanodeFolder).filter((path) => path.endsWith('.ldb') && readFileSync(path).includes(bytes));
  if (holding.length === 0) throw new Error(`${datanodeFolder} has no table with those bytes`);
  for (const path of holding) {
    const table = readFileSync(path);
    table[table.indexOf(bytes)] ^= 1;
    writeFileSync(path, table, { flag: 'r+' });
  }
}

export function diskUsed(folder) {
  return total(filesIn(folder).map((path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0));
}

const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const copy = (value) => (value instanceof Uint8Array ? Buffer.from(value) : structuredClone(value));
