/** A parameter of a job, which becomes a flag. Made by `param.text()` and its siblings. */
export interface Param<T> {
  readonly value?: T;
}

/** A parameter with no default is required. */
export interface ParamOptions<T> {
  default?: T;
  describe?: string;
}

export type ParamValue = string | number | boolean;

/** What a `Param` really is. */
export interface ParamSpec extends ParamOptions<ParamValue> {
  type: 'text' | 'integer' | 'number' | 'flag' | 'choice';
  choices?: readonly string[];
}

/** Declares a job's parameters. */
export const param = {
  text: (options?: ParamOptions<string>): Param<string> => asParam({ ...options, type: 'text' }),
  integer: (options?: ParamOptions<number>): Param<number> => asParam({ ...options, type: 'integer' }),
  number: (options?: ParamOptions<number>): Param<number> => asParam({ ...options, type: 'number' }),
  /** True where the flag is given. */
  flag: (options?: { describe?: string }): Param<boolean> => asParam({ ...options, type: 'flag', default: false }),
  choice: <const T extends string>(choices: readonly T[], options?: ParamOptions<NoInfer<T>>): Param<T> =>
    asParam({ ...options, type: 'choice', choices }),
};

function asParam<T>(spec: ParamSpec): Param<T> {
  return spec as Param<T>;
}
