// Holds transcript.txt to what a real Hadoop prints. After adding commands to it, run this with RECORD=1.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startHadoop } from '../../../scripts/services/hadoop.js';
import { entries, layOut, transcribe, transcriptPath, wordsOf } from './transcript.js';

const CALF_DEFAULTS = ['-D', 'dfs.replication=2', '-D', 'dfs.blocksize=32m'];
// The mini cluster has one datanode, so an append can find no second one.
const ONE_DATANODE = ['-D', 'dfs.client.block.write.replace-datanode-on-failure.policy=NEVER'];

const folder = mkdtempSync(join(tmpdir(), 'calf-test-'));
const hadoop = await startHadoop({ yarn: false });
test.after(async () => {
  await hadoop.stop();
  rmSync(folder, { recursive: true });
});

test(`Hadoop's shell reproduces the ${entries.length} commands of the transcript`, () => {
  layOut(folder);
  const options = { cwd: folder, env: { ...process.env, ...hadoop.env, LC_ALL: 'C.UTF-8' }, encoding: 'utf8' };
  execFileSync('javac', ['-d', '.', join(import.meta.dirname, 'ShellLoop.java')], options);
  execFileSync('jar', ['cfe', 'loop.jar', 'ShellLoop', 'ShellLoop.class'], options);
  const lines = entries.map(({ command }) =>
    [...CALF_DEFAULTS, ...ONE_DATANODE, ...wordsOf(command, folder)].join('\t'),
  );
  const answers = execFileSync('hadoop', ['jar', 'loop.jar'], { ...options, input: lines.join('\n') }).split('\n');

  const actual = entries.map(({ command }, index) => {
    const [status, ...streams] = answers[index].split(' ');
    const [stdout, stderr] = streams.map((text) => `${Buffer.from(text, 'base64')}`);
    return transcribe(command, { status: Number(status), stdout, stderr }, folder);
  });
  if (process.env.RECORD) writeFileSync(transcriptPath, actual.join(''));
  else assert.fixture(actual.join(''), entries.map(({ expected }) => expected).join(''));
});

test.run();
