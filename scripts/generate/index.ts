// Writes seeded data in the layouts of the catalog's inputs.
//   npm run generate -- FOLDER [FILE…]              at full size: every file, or those named
//   npm run generate -- FOLDER trips.csv --scale 2.6   13 million trips in place of 5
//   npm run generate -- --samples                   the small samples under jobs/
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatSize } from '../../dfs/common/sizes.js';
import { fullSize, samples } from './data-sets.js';
import { writeLines } from './write-files.js';

const { values, positionals } = parseArgs({
  options: { scale: { type: 'string', default: '1' }, samples: { type: 'boolean' } },
  allowPositionals: true,
});
const [folder, ...named] = values.samples ? ['jobs', ...positionals] : positionals;
const scale = Number(values.scale);
const files = values.samples ? samples() : fullSize(scale);

if (!folder || !(scale > 0) || named.some((name) => !Object.hasOwn(files, name))) {
  console.error(`Usage: npm run generate -- FOLDER [FILE…] [--scale 1]\nFiles: ${Object.keys(files).join(' ')}`);
  process.exit(1);
}
for (const name of named.length > 0 ? named : Object.keys(files)) {
  const path = join(folder, name);
  writeLines(path, files[name]());
  console.log(`${path}: ${formatSize(statSync(path).size)}`);
}
