import { randomName } from '../protocol.js';
import type { Journal } from './journal.js';

interface Counters {
  namespace: string;
  inodes: number;
  /** No block id from here on has been handed out, not even in a change that a power cut undid. */
  idCeiling: number;
  receipts: number;
}

const IDS_RESERVED = 1_000_000;
const RECEIPTS_KEPT = 4096;

/** The namenode's bookkeeping: the namespace's name, ids that are never used twice, and the latest requests done. */
export class Ledger {
  private readonly counters: Counters;
  private readonly receipts: string[] = [];
  private readonly done = new Set<string>();
  private nextBlockId: number;

  constructor(private readonly journal: Journal) {
    const [stored] = journal.recover<Counters>('ledger');
    this.counters = stored ?? { namespace: randomName(), inodes: 0, idCeiling: 1, receipts: 0 };
    this.nextBlockId = this.counters.idCeiling;
    this.reserveIds();
    for (const [slot, request] of journal.recover<[number, string]>('receipt')) {
      this.receipts[slot] = request;
      this.done.add(request);
    }
  }

  get namespace(): string {
    return this.counters.namespace;
  }

  newInodeId(): number {
    this.journal.put('ledger', 'counters', this.counters);
    return ++this.counters.inodes;
  }

  newBlockId(): number {
    // Reserving early lets a sync come between a reservation and the ids that rest on it.
    if (this.counters.idCeiling - this.nextBlockId < IDS_RESERVED / 2) this.reserveIds();
    return this.nextBlockId++;
  }

  /** A client that got no answer asks again. It must not be told that the file it has just made already exists. */
  isDone(request: string): boolean {
    return this.done.has(request);
  }

  markDone(request: string): void {
    const slot = this.counters.receipts++ % RECEIPTS_KEPT;
    this.done.delete(this.receipts[slot]);
    this.done.add(request);
    this.receipts[slot] = request;
    this.journal.put('receipt', slot, [slot, request]);
    this.journal.put('ledger', 'counters', this.counters);
  }

  private reserveIds(): void {
    this.counters.idCeiling += IDS_RESERVED;
    this.journal.put('ledger', 'counters', this.counters);
  }
}
