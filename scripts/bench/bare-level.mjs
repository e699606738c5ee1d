// Stores a file in a new LevelDB, as 1 MiB values, with a sync at the end: the least that a datanode has to do.
//   node bare-level.mjs FILE STORE
import { openSync, readSync } from 'node:fs';
import { Level } from 'level';

const [path, folder] = process.argv.slice(2);
const store = new Level(folder, { valueEncoding: 'buffer', compression: false });
const file = openSync(path);
const chunk = Buffer.alloc(2 ** 20);
for (let index = 0, size = readSync(file, chunk); size > 0; index++, size = readSync(file, chunk)) {
  await store.put(`${index}`.padStart(8, '0'), chunk.subarray(0, size));
}
await store.put('end', Buffer.alloc(0), { sync: true });
await store.close();
