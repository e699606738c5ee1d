import { createOptions } from '../../create-options.js';
import { hasParent } from '../destination.js';
import { fullUri, isDirectory, type Place, PlaceError, refusal } from '../item.js';
import type { Shell } from '../shell.js';
import type { Verb } from '../verb.js';

export const touchz: Verb = {
  usage: '<path> ...',
  help: 'Makes empty files.',
  example: 'out/_READY',
  run: (shell, args) =>
    eachPlace(shell, args, async (place) => {
      if (isDirectory(place)) throw refusal(place, 'EISDIR');
      if (place.status?.size) throw new PlaceError('EINVAL', `\`${place.shown}': Not a zero-length file`);
      await (place.status ? place.fs.setAttributes(place.path, { modified: Date.now() }) : createEmpty(shell, place));
    }),
};

/** Visits what each pattern matches, or else the path that it spells. */
export async function eachPlace(shell: Shell, args: string[], visit: (place: Place) => Promise<void>): Promise<void> {
  for (const text of args) {
    await shell.attempt(async () => {
      const matches = await shell.matches(text);
      for (const place of matches.length > 0 ? matches : [await shell.place(text)]) {
        await shell.attempt(() => visit(place), place);
      }
    });
  }
}

export async function createEmpty(shell: Shell, place: Place): Promise<void> {
  if (!(await hasParent(place))) throw refusal(place, 'ENOENT', `: \`${fullUri(place)}'`);
  await place.fs.create(place.path, [], createOptions(shell.settings));
}
