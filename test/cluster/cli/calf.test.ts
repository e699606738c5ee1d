import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { STREAMING_BUNDLE } from '../../../cluster/client/streaming/job.js';
import { loadJob } from '../../../cluster/tracker/bundle/load.js';
import { heapFlag } from '../../../cluster/tracker/worker-process.js';
import { calfSuite } from '../../support/calf.js';

const { test, calf } = calfSuite('the built scripts');

/** Writes a script that makes Node claim to be `other`, and prints what V8 did with the bytecode. */
const spyAs = (other) =>
  calf.write(
    'spy.cjs',
    `for (const [name, value] of Object.entries(${JSON.stringify(other)})) Object.defineProperty(process, name, { value });
    const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(code, options) {
        super(code, options);
        console.error(!options.cachedData ? 'not offered' : this.cachedDataRejected ? 'rejected' : 'used');
      }
    };`,
  );

async function bytecodeUnder(other, command) {
  const env = { NODE_OPTIONS: `--require ${spyAs(other)}` };
  const { status, stderr } = await calf.start(command.split(' '), { env }).done;
  assert.equal(status, 0, stderr);
  return stderr.split('\n')[0];
}

for (const command of ['dfs --help', 'run --help', 'hadoop-env mapred streaming -help']) {
  test(`calf ${command} gives its bytecode only to the Node that made it`, async () => {
    assert.equal(await bytecodeUnder({}, command), 'used');
    for (const other of [{ version: `${process.version}0` }, { platform: 'freebsd' }, { arch: 'riscv64' }])
      assert.equal(await bytecodeUnder(other, command), 'not offered');
  });
}

test('a worker takes its bytecode, although its heap has a limit', async () => {
  const worker = fork('dist/roles/worker.cjs', [calf.home, `${2 ** 28}`, `${process.pid}`], {
    detached: true,
    execArgv: [heapFlag(2 ** 28), '--require', spyAs({})],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc', 'pipe'],
  });
  const [said] = await once(worker.stderr, 'data');
  worker.kill('SIGKILL');
  await once(worker, 'close');
  assert.equal(`${said}`, 'used\n');
});

test('the bundle of a Streaming job that the first release left unfinished still loads', async () => {
  const { job } = await loadJob(`export { default } from '${pathToFileURL('dist/streaming-job.js')}';`);
  assert.equal(job, (await loadJob(STREAMING_BUNDLE)).job);
});

test.run();
