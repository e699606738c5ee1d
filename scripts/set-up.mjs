// Installs what is missing and builds. Plain JavaScript, as it runs before anything is installed.
// With --package, it is npm's `prepare`, which runs before `npm pack` and during an install from git.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

// An npm that runs this script hands down its own flags, such as --global and --dry-run.
const HERE = '--prefix=. --global=false --location=project --dry-run=false';

if (!existsSync('node_modules/assemblyscript'))
  run(`npm ci ${HERE} --include=dev --ignore-scripts --no-audit --no-fund`);
run(`npm run ${HERE} --silent build`);
if (process.argv.includes('--package')) run('node --import tsx scripts/build/package.ts');
