// Installs what is missing and builds. Plain JavaScript, as it runs before anything is installed.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (!existsSync('node_modules/assemblyscript')) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
run('npm run --silent build');
