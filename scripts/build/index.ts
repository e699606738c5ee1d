import { cpSync, rmSync } from 'node:fs';
import { buildBytecodeScripts } from './bytecode-scripts.js';
import { buildCatalog } from './catalog.js';
import { buildKernels } from './kernels.js';
import { buildDaemons, buildEngineFiles, buildProgram } from './program.js';
import { copySamples } from './samples.js';
import { buildViewer } from './viewer.js';

rmSync('dist', { recursive: true, force: true });
await buildKernels();
await Promise.all([buildProgram(), buildDaemons(), buildEngineFiles()]);
await buildCatalog();
await buildViewer();
await buildBytecodeScripts();
copySamples();
cpSync('cluster/cli/first-steps/starter', 'dist/starter', { recursive: true });
for (const script of ['calf.bash', 'calf.zsh']) cpSync(`cluster/cli/completion/${script}`, `dist/completion/${script}`);
