// Runs test files with uvu, each in a process of its own.
//   tsx scripts/test.ts [WORD…]        every *.test.ts whose path holds one of the words
//   tsx scripts/test.ts --suite NAME   every *.NAME.ts: the suites that need a browser, Python, Hadoop or Spark
import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs, stripVTControlCharacters } from 'node:util';

const { values, positionals } = parseArgs({ options: { suite: { type: 'string' } }, allowPositionals: true });
const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((name) => join('test', name))
  .filter((path) => path.endsWith(`.${values.suite ?? 'test'}.ts`))
  .filter((path) => positionals.length === 0 || positionals.some((word) => path.includes(word)))
  .sort();
const tally = { passed: 0, failed: 0 };

async function runFile(path: string): Promise<void> {
  const started = performance.now();
  const child = spawn(process.execPath, ['--import', 'tsx', path], {
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 900_000,
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
    });
  }
  const status = await new Promise((done) => child.on('close', done));
  const count = (label: string): number =>
    Number(stripVTControlCharacters(output).match(`${label}: +(\\d+)`)?.[1] ?? 0);
  const passed = count('Passed');
  const failed = Math.max(count('Total') - passed, status === 0 && passed > 0 ? 0 : 1);
  tally.passed += passed;
  tally.failed += failed;
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(failed > 0 ? `FAIL ${path}\n${output}` : `ok   ${path} (${passed} in ${seconds} s)`);
}

const waiting = files.values();
const lanes = values.suite ? 1 : Math.min(4, availableParallelism());
await Promise.all(
  Array.from({ length: lanes }, async () => {
    for (const path of waiting) await runFile(path);
  }),
);
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 || tally.passed === 0 ? 1 : 0;
