import { duckdb } from './groups/duckdb.js';
import { spark } from './groups/spark.js';
import { amount, rowsOf } from './report.js';
import type { Results } from './results.js';

const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [760, 190, 60, 44, 13, 12];
const COLOURS = ['#1f6fb2', '#e0a100', '#9aa0a6'];

/** The suite's times as an SVG bar chart: calf, DuckDB and, where it was measured, Spark. */
export function chart(results: Results): string {
  const sparkRows = rowsOf(spark, results);
  const rows = rowsOf(duckdb, results).map(({ name, calf, peer }) => ({
    name,
    times: [calf, peer, ...sparkRows.filter((row) => row.name === name).map((row) => row.peer)],
  }));
  const engines = ['calf', 'DuckDB', ...(sparkRows.length > 0 ? ['Spark'] : [])];
  const pixelsPerSecond = (WIDTH - LEFT - RIGHT) / Math.max(...rows.flatMap(({ times }) => times));
  const rowHeight = engines.length * BAR + GAP;
  const height = TOP + rows.length * rowHeight;

  const legend = engines.map((name, engine) => bar(LEFT + engine * 90, 14, BAR, engine, name));
  const bars = rows.flatMap(({ name, times }, row) => {
    const top = TOP + row * rowHeight;
    return [
      label(LEFT - 10, top + (times.length * BAR) / 2 + 4, name, 'end'),
      ...times.map((time, engine) => bar(LEFT, top + engine * BAR, time * pixelsPerSecond, engine, amount(time))),
    ];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" fill="#222" role="img">
<title>Seconds for each workload: ${engines.join(', ')}</title>
<rect width="100%" height="100%" fill="#fff"/>
${[...legend, label(WIDTH - 16, 24, 'Whole commands; shorter is better', 'end'), ...bars].join('\n')}
</svg>
`;
}

function bar(x: number, y: number, width: number, engine: number, text: string): string {
  const box = `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${BAR - 2}" fill="${COLOURS[engine]}"/>`;
  return box + label(x + width + 5, y + BAR - 3, text, 'start');
}

function label(x: number, y: number, text: string, anchor: 'start' | 'end'): string {
  return `<text x="${x.toFixed(1)}" y="${y}" text-anchor="${anchor}">${text}</text>`;
}
