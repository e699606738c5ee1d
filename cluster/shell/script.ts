// The shell as a script of its own, which cli/calf.ts starts.
import { runAndExit } from '../cli/exit.js';
import { main } from './index.js';

runAndExit(() => main(process.argv.slice(3)));
