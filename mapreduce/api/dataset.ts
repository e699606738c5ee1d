import type { Column } from './inputs.js';
import type { Key, SortKey } from './keys.js';
import type { PackedRow } from './packed-row.js';

/** The task that is running your function. */
export interface Task {
  /** Adds to a user counter. Only attempts that commit are counted. */
  count(counter: string, by?: number): void;
  /** The file that the current record came from; null past the first step, and in `cleanup`. */
  readonly file: string | null;
  /** Where the current record begins in that file, in bytes, as Hadoop's key; null where that is unknown. */
  readonly offset: number | null;
  /** The task's number among the maps, or the reducers, of its step, from 0. */
  readonly index: number;
  /** Makes a list for values that may not fit in memory, such as one side of a join. */
  spillList<T>(): SpillList<T>;
}

/** Can be walked many times. Do not change the values that it holds. */
export interface SpillList<T> extends Iterable<T> {
  readonly length: number;
  push(value: T): void;
  /** Empties the list, and deletes its temporary files. */
  clear(): void;
}

export interface StepOptions {
  /** Shown by `--explain`, the progress bar and the history viewer. */
  name?: string;
  /** Partitions of this step, whatever `--reducers` says. */
  reducers?: number;
}

export interface IterateOptions {
  maxRounds: number;
  /** A user counter. The loop ends after the first round that leaves it at zero. Without it, every round runs. */
  while?: string;
  /** Shown by `--explain`, the progress bar and the history viewer. */
  name?: string;
}

/** Records are plain values: safe to keep, to change and to emit. */
export interface Dataset<T> {
  /** Turns each record into any number of pairs, to be grouped by key. */
  map<K extends Key, V>(mapper: (record: T, emit: (key: K, value: V) => void, task: Task) => void): Pairs<K, V>;
  /** `map` with Hadoop's setup and cleanup. `setup` runs at the start of each attempt, and `cleanup` at its end. */
  mapTask<K extends Key, V>(
    setup: (emit: (key: K, value: V) => void, task: Task) => { map(record: T): void; cleanup?(): void },
  ): Pairs<K, V>;
  /** No shuffle, so order is kept. Runs inside the task before or after it where there is one. */
  mapOnly<U>(mapper: (record: T, emit: (record: U) => void, task: Task) => void): Dataset<U>;
  /** One range-partitioned step; ties keep their order. With `limit`, each map task passes on at most that many. */
  sortBy(key: (record: T) => SortKey, options?: StepOptions & { limit?: number }): Dataset<T>;
  /** A side input: `build` runs at most once per worker. Steps declared later may read `value`. */
  broadcast<S>(build: (records: Iterable<T>) => S): { readonly value: S };
  /** Runs rounds, each on the result of the one before. Datasets from outside the loop are computed once. */
  iterate(round: (current: Dataset<T>, index: number) => Dataset<T>, options: IterateOptions): Dataset<T>;
  /** Keeps these columns, in this order, so that even an empty result has its header. A missing one is null. */
  select<N extends keyof T & string>(...columns: N[]): Dataset<Pick<T, N>>;
  /** Packed rows stay packed. */
  select(this: Dataset<PackedRow>, ...columns: string[]): Dataset<PackedRow>;
  /** The same, with the columns' types, so that Parquet gets `INT64`. A value that does not fit fails the job. */
  select<C extends { [N in keyof T]?: Column<unknown> }>(columns: C): Dataset<Pick<T, keyof C & keyof T>>;
}

/** An input, as `steps` gets it. */
export interface Source<T> extends Dataset<T> {
  /** Known before any task runs: the declared columns, else those of its files, in their order. */
  readonly columns: readonly string[];
  /** The paths of its files, as `task.file` gives them. */
  readonly files: readonly string[];
}

/** What a `map` emitted, on its way to a `reduce` or a `join`. */
export interface Pairs<K extends Key, V> {
  /** Both maps feed one shuffle: the heart of a tagged join. A key's values from this side come first. */
  union<W>(other: Pairs<K, W>): Pairs<K, V | W>;
  /** Must be associative; may run any number of times; may change and return `a`. */
  combine(merge: (a: V, b: V) => V): Pairs<K, V>;
  /** Secondary sort. Without it, a key's values arrive in input order. */
  sortValues(key: (value: V) => SortKey): Pairs<K, V>;
  /** Chooses each key's reducer, from 0 up to `reducers`, in place of a hash of the key. */
  partitionBy(partition: (key: K, reducers: number) => number): Pairs<K, V>;
  /** One MapReduce step. Keys arrive in order; `values` streams, and can be walked once. */
  reduce<U>(
    reducer: (key: K, values: Iterable<V>, emit: (record: U) => void, task: Task) => void,
    options?: StepOptions,
  ): Dataset<U>;
  /** `reduce` with Hadoop's setup and cleanup. `setup` runs at the start of each attempt, and `cleanup` at its end. */
  reduceTask<U>(
    setup: (emit: (record: U) => void, task: Task) => { reduce(key: K, values: Iterable<V>): void; cleanup?(): void },
    options?: StepOptions,
  ): Dataset<U>;
  /** Gives a record for each left and right value with the same key. A null in a key matches nothing. */
  join<W, J extends JoinType = 'inner'>(
    right: Pairs<K, W>,
    options?: StepOptions & { type?: J; strategy?: JoinStrategy },
  ): Dataset<{
    key: K;
    left: J extends 'right' | 'full' ? V | null : V;
    right: J extends 'left' | 'full' ? W | null : W;
  }>;
}

export type JoinType = 'inner' | 'left' | 'right' | 'full';
export type JoinStrategy = 'merge' | 'broadcast' | 'shuffle-hash' | 'replicate-nl';
