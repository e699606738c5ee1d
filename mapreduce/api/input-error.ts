import { CalfError } from '../../dfs/common/errors.js';

/** Throw it when the data is at fault. The job then fails at once, as a retry cannot help. */
export class InputError extends CalfError {
  constructor(message: string) {
    super('BAD_INPUT', message);
  }
}
