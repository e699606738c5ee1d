// Starts worker-main.ts from its bytecode.
import { setFlagsFromString } from 'node:v8';
import { runScript } from '../home/bytecode-script.js';

// V8 takes bytecode only under the flags that it was saved with. The heap has its limit by now, and keeps it.
setFlagsFromString('--max-old-space-size=0');
runScript(new URL('../worker.js', import.meta.url));

// Node 20 optimises a function so soon that a small task spends more on compiling than on its records.
if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=400000');
