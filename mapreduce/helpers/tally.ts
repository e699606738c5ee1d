/** An average in the making. Averages cannot be combined, but sums and counts can. */
export interface Tally {
  sum: number;
  count: number;
}

/** For `combine`. Changes and returns `a`. */
export function addTallies(a: Tally, b: Tally): Tally {
  a.sum += b.sum;
  a.count += b.count;
  return a;
}

/** Adds up tallies, such as a reducer's `values`. */
export function sumTallies(tallies: Iterable<Tally>): Tally {
  const total = { sum: 0, count: 0 };
  for (const tally of tallies) addTallies(total, tally);
  return total;
}
