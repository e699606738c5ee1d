import { createReadStream } from 'node:fs';
import { CalfError, messageOf } from '../../dfs/errors.js';
import { contentOf, type Item, refusal } from './item.js';
import type { Shell } from './shell.js';

/** The local files that the arguments name. Their globs are for the user's own shell to expand. */
export async function findLocalSources(shell: Shell, texts: string[]): Promise<Item[]> {
  const sources: Item[] = [];
  for (const text of texts) {
    const { status, ...place } = await shell.localPlace(text);
    if (status) sources.push({ ...place, status });
    else await shell.fail(refusal(place, 'ENOENT').message);
  }
  return sources;
}

/** A pipe, as from `<(gunzip -c x)`, claims to be empty, so such an argument is read to its end to find out. */
export async function* contentOfArgument(source: Item): AsyncGenerator<Uint8Array> {
  if (source.root !== 'file:' || source.status.size > 0) return yield* contentOf(source);
  try {
    yield* createReadStream(source.path);
  } catch (cause) {
    throw new CalfError('EIO', `\`${source.shown}': ${messageOf(cause)}`, { cause });
  }
}
