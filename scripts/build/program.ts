import { chmodSync, copyFileSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';

const FOR_NODE: BuildOptions = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // These hold native code, so they are installed and not bundled.
  external: ['level', 'esbuild'],
  // Bundled CommonJS libraries call `require` for Node's own modules.
  banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
  logLevel: 'warning',
};

const AS_COMMON_JS: BuildOptions = {
  format: 'cjs',
  define: { 'import.meta.url': 'scriptUrl' },
  banner: { js: "'use strict'; const scriptUrl = require('node:url').pathToFileURL(__filename).href;" },
};

const ROLES = ['supervisor', 'namenode', 'datanode', 'jobtracker', 'worker', 'worker-watchdog'];

/** The command and the three public modules. They share chunks, so each loads only what it needs. */
export async function buildProgram(): Promise<void> {
  const entries = [
    { out: 'main', in: 'cluster/cli/main.ts' },
    { out: 'index', in: 'mapreduce/index.ts' },
    { out: 'testing', in: 'mapreduce/testing.ts' },
    { out: 'client', in: 'cluster/client/index.ts' },
    { out: 'roles/cleaner', in: 'cluster/roles/cleaner.ts' },
  ];
  await build({
    ...FOR_NODE,
    entryPoints: entries,
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    sourcemap: true,
  });
  const entry = { ...FOR_NODE, entryPoints: ['cluster/cli/calf.ts'], external: ['./main.js'], sourcemap: true };
  await build({ ...entry, outfile: 'dist/calf.js', banner: {} });
  // Node starts CommonJS sooner, so the scripts of `calf hadoop-env` use this one.
  await build({ ...entry, ...AS_COMMON_JS, outfile: 'dist/calf.cjs' });
  chmodSync('dist/calf.js', 0o755);
}

/** A cluster's start waits for all of these, and one CommonJS file loads in two thirds of the time of shared modules. */
export async function buildDaemons(): Promise<void> {
  await build({
    ...FOR_NODE,
    ...AS_COMMON_JS,
    entryPoints: ROLES.map((role) => `cluster/roles/${role}.ts`),
    outdir: 'dist/roles',
    outExtension: { '.js': '.cjs' },
    sourcemap: true,
    // As separate files, `level` takes longer to load than Node itself. So only its native part is left out.
    external: ['esbuild'],
    plugins: [
      {
        name: 'native-binding',
        setup: (bundler) =>
          bundler.onResolve({ filter: /^\.\/binding$/ }, () => ({ path: 'classic-level/binding', external: true })),
      },
    ],
  });
}

/** What `--runner hadoop` and `--runner spark` send to the nodes. The task is one file, with every reader inside. */
export async function buildEngineFiles(): Promise<void> {
  await build({ ...FOR_NODE, entryPoints: ['cluster/client/engines/task/main.ts'], outfile: 'dist/engines/task.mjs' });
  copyFileSync('cluster/client/engines/spark-driver.py', 'dist/engines/spark-driver.py');
}
