import { type JoinStrategy, type Param, param } from 'calf';

/** The `--strategy` flag of the jobs that join. */
export function strategyParam(usual: JoinStrategy): Param<JoinStrategy> {
  return param.choice(['merge', 'broadcast', 'shuffle-hash', 'replicate-nl'], {
    default: usual,
    describe: 'How to join: it changes the plan, never the answer',
  });
}

/** The `--max-rounds` flag of the jobs that iterate. */
export const maxRounds = param.integer({ default: 200, describe: 'The most rounds to run' });
