// Installs what is missing and builds. Plain JavaScript, as it runs before anything is installed.
// With --package, it is npm's `prepare`, which runs before `npm pack` and during an install from git.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

// An npm that runs this script hands down its own flags, such as --global and --dry-run.
const HERE = '--prefix=. --global=false --location=project --dry-run=false';

const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

/**
 * To prepare a package from git, npm runs `npm install` in a temporary clone. Under --global, that installs no dev
 * dependencies: it puts a link to the clone in place of the folder that the package is about to be unpacked into.
 * This puts a folder back. Nothing was in it yet, as npm unpacks a package with `bundleDependencies` before its others.
 */
function undoLinkToClone() {
  if (!process.env._PACOTE_NO_PREPARE_) return;
  const installed = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'calf');
  if (!existsSync(installed) || !lstatSync(installed).isSymbolicLink()) return;
  if (realpathSync(installed) !== realpathSync('.')) return;
  unlinkSync(installed);
  mkdirSync(installed);
}

const isPackage = process.argv.includes('--package');
if (isPackage) undoLinkToClone();
if (!existsSync('node_modules/assemblyscript')) {
  run(`npm ci ${HERE} --include=dev --ignore-scripts --no-audit --no-fund`);
}
run('node --import tsx scripts/build/index.ts');
if (isPackage) run('node --import tsx scripts/build/package.ts');
