import { basename } from 'node:path';
import { inspect } from 'node:util';
import { CalfError, hasCode } from '../../dfs/common/errors.js';
import { OutputLost } from '../records/record-file.js';
import type { TaskContext } from './context.js';
import type { Failure } from './protocol.js';

const MOST_SHOWN = 300;
const LONGEST_MESSAGE = 4000;

/** Gives the places in the job's own files that a stack trace passes through. */
export type UserFrames = (stack: string) => string[];

export function describeError(error: unknown, userFrames: UserFrames, culprit?: TaskContext['culprit']): Failure {
  if (error instanceof OutputLost) {
    return { code: error.code, message: error.message, lost: error.paths.map((path) => basename(path)) };
  }
  if (hasCode(error, 'ENOSPC') && !(error instanceof CalfError)) {
    return {
      code: 'ENOSPC',
      message: 'The disk is full. A job needs room for its shuffle, under CALF_HOME, and for its output.',
    };
  }
  const message =
    error instanceof CalfError ? error.message : error instanceof Error ? `${error}` : `The job threw ${brief(error)}`;
  return {
    code: error instanceof CalfError ? error.code : undefined,
    message: shorten(message, LONGEST_MESSAGE),
    frames: error instanceof Error ? userFrames(error.stack ?? '') : [],
    ...(culprit && ('key' in culprit ? { key: brief(culprit.key) } : { record: brief(culprit.record) })),
  };
}

/** A record or key on one short line. */
export function brief(value: unknown): string {
  const text = inspect(value, { breakLength: Number.POSITIVE_INFINITY, compact: true, maxStringLength: MOST_SHOWN });
  return shorten(text, MOST_SHOWN);
}

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
