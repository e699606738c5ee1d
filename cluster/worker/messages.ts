// The job tracker talks to a worker over the private channel that a parent has to its child.
import type { Assignment } from '../../mapreduce/task/protocol.js';

/** A worker's watchdog writes a line here whenever the task has moved: how far it has come, from 0 to 1. */
export const PULSE_DESCRIPTOR = 4;

export interface Order {
  jobId: string;
  host?: string;
  assignment: Assignment;
}
