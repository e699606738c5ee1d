import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { LocalFileSystem } from '../../dfs/local/local-file-system.js';
import { fileSystemSuite, readAll, rejects } from '../support/file-system-suite.js';

const folder = mkdtempSync(join(tmpdir(), 'calf-test-'));
const fs = new LocalFileSystem();
test.after(() => rmSync(folder, { recursive: true }));

fileSystemSuite(test, () => ({ fs, folder }));

test('removing a link leaves what it points to', async () => {
  mkdirSync(`${folder}/real`);
  writeFileSync(`${folder}/real/f`, 'x');
  symlinkSync(`${folder}/real`, `${folder}/link`);
  await fs.remove(`${folder}/link`, { recursive: true });
  assert.equal([existsSync(`${folder}/link`), existsSync(`${folder}/real/f`)], [false, true]);
});

test('a link to a directory is followed, unless it leads round in a loop', async () => {
  for (const [name, other] of ['ab', 'ba']) {
    mkdirSync(`${folder}/${name}`);
    symlinkSync(`../${other}`, `${folder}/${name}/${other}`);
  }
  assert.is((await fs.list(`${folder}/a/b`))[0].path, `${folder}/a/b/a`);
  await rejects(fs.list(`${folder}/a/b/a`), 'EINVAL');
});

test('a device is not taken for an empty file', () => rejects(readAll(fs, '/dev/zero'), 'EINVAL'));

test('a file that shrinks under its reader is an error', async () => {
  writeFileSync(`${folder}/shrinks`, 'abcdef');
  const file = await fs.open(`${folder}/shrinks`);
  truncateSync(`${folder}/shrinks`);
  await rejects(file.read()[Symbol.asyncIterator]().next(), 'EIO');
  await file.close();
});

test.run();
