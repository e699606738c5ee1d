// What a fixture home holds. When a release raises the format version, it stores a home of its own beside the others:
//   npx tsx test/promises/stored-home.ts
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Calf } from '../support/calf.js';

const numbered = Array.from({ length: 700 }, (_, line) => `line ${line % 7}\n`).join('');

export const files = {
  '/data/blocks.txt': numbered,
  '/data/empty': '',
  '/data/naïve 100% 名.txt': 'καλημέρα\n',
  '/data/appended.txt': `${numbered}and more\n`,
};

const FAILING_JOB = `import { job, text } from 'calf';
export default job({ name: 'failing', inputs: { input: text() }, steps: ({ input }) => input.mapOnly((line) => {
  console.log('about to fail');
  throw new Error('no ' + line);
}) });
`;

async function writeHome(calf) {
  await calf.ok('dfs', '-mkdir', '-p', '/data/folder');
  for (const [path, content] of Object.entries(files)) {
    await calf.ok(
      'dfs',
      '-D',
      'dfs.blocksize=2k',
      '-put',
      calf.write('local', content.replace('and more\n', '')),
      path,
    );
  }
  await calf.ok('dfs', '-appendToFile', calf.write('local', 'and more\n'), '/data/appended.txt');
  await calf.ok('dfs', '-chown', '-R', 'student:course', '/data');
  await calf.ok('dfs', '-chmod', '600', '/data/empty');
  await calf.ok('dfs', '-setrep', '-w', '3', '/data/blocks.txt');
  await calf.ok('run', 'wordcount', '--input', '/data/blocks.txt', '--output', '/counts');
  await calf.ok('run', 'wordcount', '--input', '/data/appended.txt');
  calf.write('failing.ts', FAILING_JOB);
  await calf.fails('run', 'failing.ts', '--input', '/data/blocks.txt');
  await calf.ok('cluster', 'stop');
}

if (process.argv[1] === import.meta.filename) {
  const calf = new Calf();
  await writeHome(calf);
  const archive = resolve(`test/fixtures/home-${Number(readFileSync(join(calf.home, 'version'), 'utf8'))}.tar.gz`);
  const passing = ['secret', 'run', 'logs'].map((name) => `--exclude=home/${name}`);
  execFileSync('tar', ['-czf', archive, '--exclude=LOG*', ...passing, '-C', calf.folder, 'home']);
  await calf.close();
}
