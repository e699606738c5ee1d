import type { ErrorCode } from '../../dfs/common/errors.js';

/** With `bytesFollow`, the frame's payload is the last argument. */
export type Request = [method: string, args: unknown[], bytesFollow: boolean];

export type Reply =
  | [kind: 'value', value: unknown]
  /** The frame's payload is the result. */
  | [kind: 'bytes']
  | [kind: 'error', message: string, code: ErrorCode | undefined];
