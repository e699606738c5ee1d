import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { type BuildOptions, build } from 'esbuild';

/** A script's value is a function of its own URL, and of a stand-in for `import()`. */
const OPENING = `(function (scriptUrl, hostImport) { 'use strict';
const require = (name) =>
  process.getBuiltinModule(name) ?? process.getBuiltinModule('module').createRequire(scriptUrl)(name);`;

/** Large, and seldom needed, so each stays in a file of its own. */
const SELDOM_NEEDED = ['chardet', 'hyparquet-compressors', 'iconv-lite'];

const AS_SCRIPT: BuildOptions = {
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20.19',
  sourcemap: true,
  logLevel: 'warning',
};

const command = (module: string, more = ''): string =>
  `import { runAndExit } from './cli/common/exit.js'; import { main } from './cli/${module}.js';
  runAndExit(() => main(process.argv.slice(3)${more}));`;

const SCRIPTS = {
  shell: command('shell/command'),
  run: command('run/command'),
  // `hadoop jar` and `mapred streaming` call none of calf's other commands.
  jar: command('hadoop/env', ', {}'),
  worker: "import './roles/worker-main.js';",
};

/** Builds each as one script with its bytecode. cluster/home/bytecode-script.ts says why. */
export async function buildBytecodeScripts(): Promise<void> {
  const entryPoints = SELDOM_NEEDED.map((name) => ({ in: name, out: name }));
  await build({ ...AS_SCRIPT, entryPoints, outdir: 'dist/libraries', outExtension: { '.js': '.cjs' } });
  for (const [name, contents] of Object.entries(SCRIPTS)) {
    await build({
      ...AS_SCRIPT,
      stdin: { contents, resolveDir: 'cluster' },
      outfile: `dist/${name}.js`,
      external: ['level', 'esbuild', './libraries/*'],
      alias: Object.fromEntries(SELDOM_NEEDED.map((library) => [library, `./libraries/${library}.cjs`])),
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': 'scriptUrl' },
      banner: { js: OPENING },
      footer: { js: '})' },
    });
    const node = `${process.version}-${process.platform}-${process.arch}`;
    writeFileSync(`dist/${name}.${node}.bytecode`, bytecodeOf(`dist/${name}.js`));
  }
  // A Streaming job that the first release left unfinished imports this file.
  writeFileSync('dist/streaming-job.js', (await import('../../cluster/client/streaming/job.js')).STREAMING_BUNDLE);
}

/** V8 would put off compiling each function until its first call. It takes bytecode only under the flags it was saved with. */
function bytecodeOf(filename: string): Buffer {
  setFlagsFromString('--no-lazy');
  const script = new Script(readFileSync(filename, 'utf8'), { filename });
  setFlagsFromString('--lazy');
  return script.createCachedData();
}
