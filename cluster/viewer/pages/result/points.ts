import type { Rows } from '../../first-rows.js';
import type { Chart } from './choose-chart.js';
import { type Column, positionOf } from './columns.js';

const DAY = 86_400_000;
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
export function pointsOf({ kind, x, y, series }: Chart, { columns, rows }: Rows, shown: string[]): Point[] {
  const cell = (row: string[], { name }: Column): string => row[columns.indexOf(name)] ?? '';
  const told = [...new Set([series ?? x, x, y])];
  return rows
    .filter((row) => !series || shown.includes(cell(row, series)))
    .map((row) => ({
      x: positionOf(x, cell(row, x)),
      y: positionOf(y, cell(row, y)),
      label: cell(row, x),
      series: series ? cell(row, series) : '',
      tip: told.map((column) => `${column.name}: ${cell(row, column)}`).join('\n'),
    }))
    .filter((point) => Number.isFinite(point.y) && (kind === 'bar' || Number.isFinite(point.x)));
}

/** Either bound may be empty. A day that is given as `to` counts whole. */
export function within({ kind, x }: Chart, points: Point[], from: string, to: string): Point[] {
  const [least, most] = [positionOf(x, from), positionOf(x, to) + (x.type === 'time' ? DAY - 1 : 0)];
  return kind === 'bar' ? points : points.filter((point) => !(point.x < least || point.x > most));
}

export function seriesColor(index: number): string {
  return `var(--series-${index})`;
}
