import { rmSync } from 'node:fs';
import { posix } from 'node:path';

const PREFIX = '.calf-draft-';
const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const draft of unfinished) rmSync(draft, { force: true });
}

/** A name for a file that is still being written. Listings leave it out, and Hadoop's jobs skip it for its dot. */
export function draftBeside(path: string): string {
  return posix.join(posix.dirname(path), `${PREFIX}${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** Lends a local draft's name. Whatever is left under it goes when `use` ends, or when the process exits. */
export async function withDraft(path: string, use: (draft: string) => Promise<void>): Promise<void> {
  const draft = draftBeside(path);
  if (unfinished.size === 0) process.on('exit', removeUnfinished);
  unfinished.add(draft);
  try {
    await use(draft);
  } finally {
    unfinished.delete(draft);
    if (unfinished.size === 0) process.off('exit', removeUnfinished);
    rmSync(draft, { force: true });
  }
}

export function isDraft(name: string): boolean {
  return name.startsWith(PREFIX);
}
