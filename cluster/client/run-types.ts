type Value = string | number | boolean;

/** The flags of `calf run`, without their dashes: `skipBadRecords` or `'skip-bad-records'`. An array repeats a flag. */
export interface Flags {
  [name: string]: Value | readonly string[] | Record<string, Value | undefined> | undefined;
  /** Settings, such as `{ 'read.header': false }`. */
  D?: Record<string, Value | undefined>;
}

export interface Outcome<R> {
  /** For `calf job` and the history viewer. */
  id: string;
  /** The whole result. Empty if it went to an `output` folder. */
  records: R[];
  /** Empty under `detach`, as the job is still running. */
  counters: Record<string, number>;
  /** What `calf run` would have warned of. */
  warnings: string[];
}
