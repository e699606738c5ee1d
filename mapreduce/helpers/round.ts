/** Rounds half away from zero, as people do: 2.5 to 3, -2.5 to -3, and 1.005 to 1.01. */
export function round(value: number, decimals = 0): number {
  const scale = 10 ** decimals;
  let scaled = Math.abs(value) * scale;
  // Numbers this large have no fraction left to round.
  if (scaled > Number.MAX_SAFE_INTEGER) return value;
  // 1.005 * 100 is 100.49999999999999 in binary. Its first 15 digits are the half that was meant.
  if (scaled < 1e14 && Math.abs((scaled % 1) - 0.5) <= scaled * 1e-15) scaled = Number(scaled.toPrecision(15));
  const rounded = Math.round(scaled) / scale;
  return value < 0 && rounded > 0 ? -rounded : rounded;
}
