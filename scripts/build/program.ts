import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { build } from 'esbuild';

/** The command, the three public modules and a script per role. They share chunks, so each loads only what it needs. */
export async function buildProgram(): Promise<void> {
  const roles = existsSync('cluster/roles') ? readdirSync('cluster/roles') : [];
  const entries = [
    { out: 'calf', in: 'cluster/cli/main.ts' },
    { out: 'index', in: 'mapreduce/index.ts' },
    { out: 'testing', in: 'mapreduce/testing.ts' },
    { out: 'client', in: 'cluster/client/index.ts' },
    ...roles.map((file) => ({ out: `roles/${file.replace(/\.ts$/, '')}`, in: `cluster/roles/${file}` })),
  ];
  await build({
    entryPoints: entries.filter((entry) => existsSync(entry.in)),
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    sourcemap: true,
    // These hold native code, so they are installed and not bundled.
    external: ['level', 'esbuild', 'msgpackr-extract'],
    // Bundled CommonJS libraries call `require` for Node's own modules.
    banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
    logLevel: 'warning',
  });
  chmodSync('dist/calf.js', 0o755);
}
