import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const TARGET = 'dist/types';

/** Writes the declarations of the modules that package.json exports, and of those that they refer to. */
export function buildTypes(): void {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const wanted = new Set(
    Object.values<{ types?: string }>(exports).flatMap(({ types }) => types?.replace(`./${TARGET}/`, '') ?? []),
  );
  const all = mkdtempSync(join(tmpdir(), 'calf-types-'));
  try {
    emit(
      [...wanted].map((name) => name.replace(/\.d\.ts$/, '.ts')),
      all,
    );
    for (const name of wanted) {
      const code = readFileSync(join(all, name), 'utf8');
      for (const [, path] of code.matchAll(/(?:from |import\(?\s*)['"](\.[^'"]*)\.js['"]/g)) {
        wanted.add(join(dirname(name), `${path}.d.ts`));
      }
      // TypeScript loads Node's types only where it is told to.
      const reference = /['"]node:|\bBuffer\b|\bNodeJS\./.test(code) ? '/// <reference types="node" />\n' : '';
      mkdirSync(dirname(join(TARGET, name)), { recursive: true });
      writeFileSync(join(TARGET, name), reference + code);
    }
  } finally {
    rmSync(all, { recursive: true, force: true });
  }
}

function emit(entries: string[], folder: string): void {
  const flags = '--ignoreConfig --strict --module nodenext --target es2023 --types node --skipLibCheck --noCheck';
  const output = ['--declaration', '--emitDeclarationOnly', '--rootDir', '.', '--outDir', folder];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags.split(' '), ...output, ...entries], {
    stdio: ['ignore', 2, 2],
  });
}
