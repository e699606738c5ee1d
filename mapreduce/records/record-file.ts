// A task's intermediate output. The file is local and never synced, as the task can be run again.
//
//   [frame]… [index: JSON][index length: u32][index CRC32: u32]
//
// The index groups the frames into runs. A map task writes a sorted run for each partition, each time it spills.

import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { crc32 } from '../../dfs/common/crc32.js';
import { hasCode } from '../../dfs/common/errors.js';
import { JobError } from '../common/job-error.js';
import type { Frames } from './frames.js';
import { learnShapes } from './shapes.js';
import { TaskFile } from './task-file.js';

export interface Run {
  partition: number;
  frames: FrameEntry[];
}

export interface FrameEntry {
  offset: number;
  length: number;
  crc: number;
  /** In a total sort: the start of the frame's first key, by which a reducer finds its range. */
  firstKey?: string;
}

const TRAILER = 8;

export class OutputLost extends JobError {
  constructor(readonly paths: string[]) {
    super('TASK_OUTPUT_LOST', `The output of ${basename(paths[0])} is missing or corrupt.`);
  }
}

export class RecordFileWriter extends TaskFile {
  private readonly runs: Run[] = [];

  beginRun(partition: number): void {
    this.runs.push({ partition, frames: [] });
  }

  addFrame(frame: Uint8Array, firstKey?: string): void {
    const entry = { offset: this.size, length: frame.length, crc: crc32(frame), firstKey };
    this.runs[this.runs.length - 1].frames.push(entry);
    this.write(frame);
  }

  finish(shapes: string[][]): void {
    const index = Buffer.from(JSON.stringify({ runs: this.runs, shapes }));
    const trailer = Buffer.alloc(TRAILER);
    trailer.writeUInt32LE(index.length, 0);
    trailer.writeUInt32LE(crc32(index), 4);
    this.write(Buffer.concat([index, trailer]));
    this.close();
  }
}

/** Holds no file open between reads, so a task can merge any number of them. */
export class RecordFile {
  readonly runs: Run[];
  readonly shapes: string[][];

  constructor(readonly path: string) {
    const { runs, shapes } = this.withDescriptor((descriptor) => {
      const end = fstatSync(descriptor).size - TRAILER;
      if (end < 0) throw new OutputLost([path]);
      const trailer = Buffer.alloc(TRAILER);
      readSync(descriptor, trailer, 0, TRAILER, end);
      const length = trailer.readUInt32LE(0);
      if (length === 0 || length > end) throw new OutputLost([path]);
      const entry = { offset: end - length, length, crc: trailer.readUInt32LE(4) };
      return JSON.parse(this.readChecked(descriptor, entry, Buffer.allocUnsafe(length)).toString());
    });
    this.runs = runs;
    this.shapes = shapes;
    learnShapes(shapes);
  }

  *read(entries: FrameEntry[] = this.runs.flatMap((run) => run.frames)): Frames {
    const buffer = Buffer.allocUnsafe(entries.reduce((most, { length }) => Math.max(most, length), 0));
    for (const entry of entries) yield this.withDescriptor((descriptor) => this.readChecked(descriptor, entry, buffer));
  }

  private readChecked(descriptor: number, { offset, length, crc }: FrameEntry, buffer: Buffer): Buffer {
    const bytes = buffer.subarray(0, readSync(descriptor, buffer, 0, length, offset));
    if (bytes.length < length || crc32(bytes) !== crc) throw new OutputLost([this.path]);
    return bytes;
  }

  private withDescriptor<T>(use: (descriptor: number) => T): T {
    let descriptor: number;
    try {
      descriptor = openSync(this.path, 'r');
    } catch (error) {
      throw hasCode(error, 'ENOENT') ? new OutputLost([this.path]) : error;
    }
    try {
      return use(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }
}

/** Every frame of these files, in order. */
export function* framesOf(paths: readonly string[]): Frames {
  for (const path of paths) yield* new RecordFile(path).read();
}
