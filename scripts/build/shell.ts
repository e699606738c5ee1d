import { readFileSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';

/** The script's value is a function of its own URL. */
const OPENING = `(function (scriptUrl) { 'use strict';
const require = (name) =>
  process.getBuiltinModule(name) ?? process.getBuiltinModule('module').createRequire(scriptUrl)(name);`;

/** `calf dfs` as one script, and its bytecode. cluster/cli/calf.ts says why. */
export async function buildShell(): Promise<void> {
  await build({
    entryPoints: ['cluster/shell/script.ts'],
    outfile: 'dist/shell.js',
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    external: ['level', 'msgpackr-extract'],
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'scriptUrl' },
    banner: { js: OPENING },
    footer: { js: '})' },
    logLevel: 'warning',
  });
  // V8 would put off compiling each function until its first call. It takes bytecode only under the flags it was saved with.
  setFlagsFromString('--no-lazy');
  const script = new Script(readFileSync('dist/shell.js', 'utf8'));
  setFlagsFromString('--lazy');
  writeFileSync('dist/shell.bytecode', script.createCachedData());
}
