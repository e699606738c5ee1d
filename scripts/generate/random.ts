/** Seeded random numbers (Mulberry32), so that the same call always writes the same data. */
export class Random {
  constructor(private state: number) {}

  /** From 0 up to 1. */
  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.next() * items.length)];
  }

  normal(mean: number, deviation: number): number {
    return mean + deviation * Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  /** Positive, with a long tail to the right, as durations and incomes are. */
  logNormal(median: number, spread: number): number {
    return median * Math.exp(this.normal(0, spread));
  }

  /** A function that draws items in proportion to their weights. */
  weighted<T>(choices: readonly (readonly [item: T, weight: number])[]): () => T {
    let total = 0;
    const limits = Float64Array.from(choices, ([, weight]) => (total += weight));
    const items = choices.map(([item]) => item);
    // Where to start looking for each of `items.length` equal slices of the total, so a draw takes a step or two.
    let at = 0;
    const starts = Int32Array.from(items, (_, slice) => {
      while (limits[at] < (slice * total) / items.length) at++;
      return at;
    });
    return () => {
      const fraction = this.next();
      let index = starts[Math.floor(fraction * items.length)];
      while (limits[index] < fraction * total) index++;
      return items[index];
    };
  }

  /** Draws the item of rank r in proportion to 1 / (r + `flatten`). */
  zipf<T>(items: readonly T[], flatten = 0): () => T {
    return this.weighted(items.map((item, index) => [item, 1 / (index + 1 + flatten)] as const));
  }
}
