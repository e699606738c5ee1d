import { writeSync } from 'node:fs';

/** Adds a line to this node's log. */
export function log(message: string): void {
  try {
    writeSync(2, `${new Date().toISOString()} ${message}\n`);
  } catch {
    // A full disk must not end the node.
  }
}
