import { rmSync } from 'node:fs';
import { buildKernels } from './kernels.js';
import { buildProgram } from './program.js';
import { copySamples } from './samples.js';

rmSync('dist', { recursive: true, force: true });
await buildKernels();
await buildProgram();
copySamples();
