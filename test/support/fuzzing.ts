/** fast-check's settings. `FUZZ=50` makes fifty times the runs from a fresh seed, which a failure prints. */
export function fuzzing(runs: number) {
  const factor = Number(process.env.FUZZ ?? 0);
  return factor > 0 ? { numRuns: runs * factor } : { numRuns: runs, seed: 1 };
}
