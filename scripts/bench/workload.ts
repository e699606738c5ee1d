import type { Bench } from './bench.js';

/** A table of the report. To add one, write a file in groups/ and list it in groups/index.ts. */
export interface Group {
  /** Chooses the whole group on the command line. */
  name: string;
  title: string;
  /** How the rows are measured, printed under the title. */
  method: string;
  /** The target for the geometric mean of the ratios. Without one, the table has no mean. */
  meanAtMost?: number;
  workloads: Workload[];
}

/** A row of a table: calf beside a peer, measured in the same run. */
export interface Workload {
  /** Chooses the workload on the command line, in every group that has one of this name. */
  name: string;
  /** The row's first cell, in Markdown. By default, the name. */
  title?: string;
  /** The target for calf's figure divided by the peer's. */
  atMost?: number;
  measure(bench: Bench): Promise<Figures>;
}

export interface Figures {
  calf: number;
  /** Missing where calf is only timed. */
  peer?: number;
  peerName?: string;
  /** Seconds by default. */
  unit?: string;
  /** The peer's time with its start-up left out. */
  peerWarm?: number;
}
