import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as assert from 'uvu/assert';
import { cached, run } from '../../../scripts/services/cache.js';
import { calfSuite } from '../../support/calf.js';
import { patterned } from '../../support/file-system-suite.js';
import { startHistory } from '../../support/history.js';

const PACKAGES = ['hdfs==2.7.3', 'fsspec==2026.9.0', 'pandas==3.1.2'];
const venv = await cached('clients', PACKAGES.join(), (folder) => {
  run('python3', ['-m', 'venv', folder]);
  run(join(folder, 'bin/pip'), ['install', '--quiet', '--no-cache-dir', ...PACKAGES]);
});

const { test, calf } = calfSuite('real WebHDFS clients');
const { origin, token, stop } = await startHistory(calf);
test.after(stop);

const options = { cwd: calf.folder, env: { ...process.env, no_proxy: '127.0.0.1,localhost', PYTHONUTF8: '1' } };
const output = async (command, ...args) => (await promisify(execFile)(command, args, options)).stdout;
const url = (target) => `${origin}/webhdfs/v1${target}&delegation=${token}`;
const curl = (target, ...flags) => output('curl', '-sSL', '-w', '%{http_code}', ...flags, url(target));

for (const name of ['hdfs_files', 'hdfs_trees', 'hdfs_wrong_token', 'fsspec_files', 'pandas_csv']) {
  test(name, async () => {
    const script = join(import.meta.dirname, 'python_clients.py');
    assert.is(await output(join(venv, 'bin/python'), script, name, new URL(origin).port, token), 'ok\n');
  });
}

test('curl uploads, appends and downloads', async () => {
  const bytes = patterned(5_000_000);
  calf.write('upload', bytes);
  assert.is(await curl('/curl/a%20b?op=CREATE', '-T', 'upload'), '201');
  assert.match(await curl('/curl/a%20b?op=CREATE', '-T', 'upload'), /FileAlreadyExistsException.*403$/);
  assert.is(await curl('/curl/a%20b?op=APPEND', '-X', 'POST', '-T', calf.write('more', 'more')), '200');
  assert.is(await curl('/curl/a%20b?op=OPEN', '-o', 'download'), '200');
  assert.ok(readFileSync(join(calf.folder, 'download')).equals(Buffer.concat([bytes, Buffer.from('more')])));
  assert.is(await calf.ok('dfs', '-stat', '%b', '/curl/a b'), '5000004\n');
});

test('curl uploads from a pipe, which it can send only once', async () => {
  assert.is(await output('sh', '-c', 'echo piped | curl -sSL -T - "$0"', url('/curl/piped?op=CREATE')), '');
  assert.is(await curl('/curl/piped?op=OPEN'), 'piped\n200');
});

test.run();
