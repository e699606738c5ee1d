import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Gathers the samples of every data set in one folder, from which `calf samples` stores them. */
export function copySamples(): void {
  const folders = readdirSync('jobs').map((name) => join('jobs', name, 'samples'));
  for (const folder of folders.filter(existsSync)) cpSync(folder, 'dist/samples', { recursive: true });
}
