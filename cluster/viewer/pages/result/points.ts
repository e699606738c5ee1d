import type { Chart } from './choose-chart.js';
import { positionOf } from './columns.js';

export const MOST_BARS = 30;
/** As many as there are colours that can be told apart. */
export const MOST_SERIES = 8;

export interface Point {
  x: number;
  y: number;
  label: string;
  series: string;
  tip: string;
}

/** The rows that belong to the `shown` series and have what the chart needs. */
export function pointsOf({ kind, x, y, series }: Chart, shown: string[]): Point[] {
  const told = [...new Set([series ?? x, x, y])];
  return x.cells
    .map((label, row) => ({
      x: positionOf(x, row),
      y: positionOf(y, row),
      label,
      series: series?.cells[row] ?? '',
      tip: told.map(({ name, cells }) => `${name}: ${cells[row]}`).join('\n'),
    }))
    .filter((point) => Number.isFinite(point.y) && (kind === 'bar' || Number.isFinite(point.x)))
    .filter((point) => !series || shown.includes(point.series));
}

export function seriesColor(index: number): string {
  return `var(--series-${index})`;
}
