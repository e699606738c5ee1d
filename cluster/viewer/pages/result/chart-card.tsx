import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { query, queryAll, setQuery } from '../address.js';
import { Figure } from '../figures/figure.js';
import { count } from '../format.js';
import { Problem } from '../parts/notices.js';
import { adjustChart, type Chart, commonestValues, KINDS } from './choose-chart.js';
import type { Column } from './columns.js';
import { MOST_BARS, MOST_SERIES, type Point, pointsOf, seriesColor } from './points.js';

const LINES_AT_FIRST = 3;
const CHIPS_SHOWN = 200;
/** Stands in the address for "no series", where nothing would mean the suggested one. */
const NONE = '(none)';

interface ChartCardProps {
  name: string;
  columns: Column[];
  suggested: Chart;
  /** True where the result has more rows than these. */
  partial: boolean;
}

export function ChartCard({ name, columns, suggested, partial }: ChartCardProps): VNode {
  const chart = adjustChart(suggested, columns, query);
  const values = chart.series ? commonestValues(chart.series) : [];
  const asked = queryAll('show').filter((value) => values.includes(value));
  const atFirst = chart.kind === 'line' ? LINES_AT_FIRST : MOST_SERIES;
  const shown = asked.length > 0 ? asked.slice(-MOST_SERIES) : values.slice(0, atFirst);
  const points = pointsOf(chart, shown);

  const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);
  const isBar = chart.kind === 'bar';
  const controls = (
    <div class="controls">
      <Choice label="Chart" part="kind" value={chart.kind} options={chart.x.type === 'text' ? ['bar'] : KINDS} />
      <Choice label={isBar ? 'Label' : 'Across'} part="x" value={chart.x.name} options={namesOf(columns)} />
      <Choice
        label="Value"
        part="y"
        value={chart.y.name}
        options={namesOf(columns.filter(({ type }) => type === 'number'))}
      />
      <Choice label="Colour" part="series" value={chart.series?.name ?? NONE} options={[NONE, ...namesOf(columns)]} />
      {chart.series && <SeriesChips name={chart.series.name} values={values} shown={shown} />}
    </div>
  );
  const notes = [
    partial && `Drawn from the first ${count(chart.x.cells.length)} rows only.`,
    isBar && points.length > MOST_BARS && `The ${MOST_BARS} largest of ${count(points.length)} values are shown.`,
    points.length === 0 && 'No row has both values. Choose other columns.',
  ].filter(Boolean);
  return (
    <Figure
      title="Chart"
      name={name}
      above={controls}
      draw={(width) => <Drawing chart={chart} points={points} shown={shown} width={width} />}
    >
      {notes.length > 0 && <p class="caption">{notes.join(' ')}</p>}
    </Figure>
  );
}

interface ChoiceProps {
  label: string;
  part: keyof Chart;
  value: string;
  options: readonly string[];
}

function Choice({ label, part, value, options }: ChoiceProps): VNode {
  const choose = (choice: string): void =>
    setQuery(part === 'series' ? { series: choice, show: undefined } : { [part]: choice });
  return (
    <label>
      <span>{label}</span>
      <select name={part} value={value} onChange={({ currentTarget }) => choose(currentTarget.value)}>
        {options.map((option) => (
          <option key={option} value={option}>
            {option}
          </option>
        ))}
      </select>
    </label>
  );
}

function SeriesChips({ name, values, shown }: { name: string; values: string[]; shown: string[] }): VNode {
  const toggle = (value: string): void =>
    setQuery({
      show: shown.includes(value) ? shown.filter((other) => other !== value) : [...shown, value].slice(-MOST_SERIES),
    });
  const offered = values.filter((value, rank) => rank < CHIPS_SHOWN || shown.includes(value));
  return (
    <fieldset class="chips" aria-label={`Values of ${name} to show`}>
      {offered.map((value) => (
        <button key={value} type="button" aria-pressed={shown.includes(value)} onClick={() => toggle(value)}>
          <span class="dot" style={{ background: shown.includes(value) ? seriesColor(shown.indexOf(value)) : '' }} />
          {value || '(empty)'}
        </button>
      ))}
    </fieldset>
  );
}

/** Plot is most of the viewer's code, so it is fetched only for a chart. */
function Drawing({
  chart,
  points,
  shown,
  width,
}: {
  chart: Chart;
  points: Point[];
  shown: string[];
  width: number;
}): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const [problem, setProblem] = useState('');
  useEffect(() => {
    import('./draw-chart.js').then(
      ({ drawChart }) => frame.current?.replaceChildren(drawChart(chart, points, shown, width)),
      () => setProblem('The chart could not be loaded. See that calf history still runs, and load the page again.'),
    );
  }, [points, width]);
  return problem ? <Problem message={problem} /> : <div ref={frame} class="plot" />;
}
