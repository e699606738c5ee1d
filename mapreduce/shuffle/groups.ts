import type { Key } from '../api/keys.js';
import type { TaskContext } from '../attempt/context.js';
import { JobError } from '../common/job-error.js';
import { ByteWriter } from '../records/byte-writer.js';
import type { RecordCursor } from '../records/frames.js';
import { sameBytes } from '../records/keys.js';

/** Calls `reduce` for each key of a sorted stream, with values that are decoded as they are walked. */
export function forEachGroup(
  records: RecordCursor,
  context: TaskContext,
  reduce: (key: Key, values: Iterable<unknown>) => void,
): void {
  const groups = new Groups(records);
  let count = 0;
  let key: Key = null;
  try {
    for (; groups.more; count++) {
      records.groupStart = records.count;
      key = groups.open();
      const values = new Values(groups);
      reduce(key, values);
      values.close();
      groups.skipRest();
      const size = records.count - records.groupStart + (groups.more ? 0 : 1);
      if (size > context.heaviestKey.values) context.heaviestKey = { key, values: size };
    }
  } catch (error) {
    context.failedOn ??= { key };
    throw error;
  }
  records.groupStart = 0;
  context.count('REDUCE_INPUT_GROUPS', count);
}

/** The bytes of the key whose records are being read. */
export class CurrentKey {
  private readonly copy = new ByteWriter();
  private view = this.copy.view;
  private start = 0;
  private length = 0;

  read(records: RecordCursor): Key {
    const key = records.key();
    this.length = records.input.position - records.keyStart;
    this.pointAt(records);
    return key;
  }

  /** Ask for each record in turn. Its key may go on with a key of a secondary sort. */
  isKeyOf(records: RecordCursor): boolean {
    if (records.repeatsKey) return true;
    const { input, keyStart, keyEnd } = records;
    const { view, start, length } = this;
    if (keyEnd - keyStart < length || !sameBytes(view, start, input.view, keyStart, length)) return false;
    this.pointAt(records);
    return true;
  }

  private pointAt({ input, keyStart, endsFrame }: RecordCursor): void {
    // The frame will be gone when the next record is read.
    if (endsFrame) {
      this.copy.position = 0;
      this.copy.copy(input.view, keyStart, keyStart + this.length);
    }
    this.view = endsFrame ? this.copy.view : input.view;
    this.start = endsFrame ? 0 : keyStart;
  }
}

/** Knows where one key's records end. */
class Groups {
  /** False once the cursor has run out. */
  more: boolean;
  private state: 'before value' | 'after value' | 'ended' = 'ended';
  private readonly key = new CurrentKey();

  constructor(readonly records: RecordCursor) {
    this.more = records.next();
  }

  open(): Key {
    this.state = 'before value';
    return this.key.read(this.records);
  }

  /** Moves to the group's next record, if it has one. */
  advance(): boolean {
    if (this.state === 'ended') return false;
    if (this.state === 'before value') {
      this.state = 'after value';
      return true;
    }
    this.more = this.records.next();
    if (this.more && this.key.isKeyOf(this.records)) return true;
    this.state = 'ended';
    return false;
  }

  skipRest(): void {
    while (this.advance());
  }
}

const KEEP_THEM = 'To keep them, write const all = [...values].';

/** What a reducer gets as `values`. */
class Values implements IterableIterator<unknown> {
  private walked = false;
  private closed = false;

  constructor(private readonly groups: Groups) {}

  [Symbol.iterator](): this {
    if (this.walked) throw new JobError('BAD_JOB', `values is a stream, and can be walked only once. ${KEEP_THEM}`);
    this.walked = true;
    return this;
  }

  next(): IteratorResult<unknown> {
    if (this.closed) throw new JobError('BAD_JOB', `values was read after its reducer had returned. ${KEEP_THEM}`);
    const more = this.groups.advance();
    return { done: !more, value: more ? this.groups.records.value() : undefined } as IteratorResult<unknown>;
  }

  close(): void {
    this.closed = true;
  }

  get [Symbol.toStringTag](): string {
    return 'Stream';
  }

  toJSON(): never {
    throw new JobError('BAD_JOB', 'values is a stream, and cannot be emitted. Write [...values] to make an array.');
  }
}

// Taking the stream for an array would otherwise give `undefined`, and often a wrong result with no error.
for (const name of ['0', 'length', 'map', 'filter', 'reduce', 'forEach', 'sort', 'join', 'slice', 'some', 'includes']) {
  Object.defineProperty(Values.prototype, name, {
    get() {
      const missing = name === '0' ? '[0]' : name;
      throw new JobError('BAD_JOB', `values is a stream, and has no ${missing}. Walk it with for…of. ${KEEP_THEM}`);
    },
  });
}
