import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const RULE = '-'.repeat(80);

/** Gathers the licence of every library that the source maps show to be in a bundle. */
export function writeNotices(): void {
  const maps = readdirSync('dist', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.map'));
  const bundled = maps.flatMap((name): string[] =>
    JSON.parse(readFileSync(join('dist', name), 'utf8')).sources.map((path: string) => join('dist', name, '..', path)),
  );
  const folders = new Set(bundled.flatMap(libraryOf));
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  const preface = "calf's bundles hold parts of these libraries, each under its own licence.\n";
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', [preface, ...notices].join('\n'));
}

/** A library's own source map may name a copy of another that lay inside it only where it was built. */
function libraryOf(path: string): string[] {
  const [folder, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path) ?? [];
  return folder ? [existsSync(folder) ? folder : join('node_modules', name)] : [];
}

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0) throw new Error(`${name} is bundled, but has no licence file to pass on.`);
  return `${RULE}\n${name} ${version} (${license})\n${RULE}\n\n${texts.join('\n\n')}\n`;
}
