// What every parking job starts from.
import { column, type Dataset, type Pairs, type Row, type Task, table } from 'calf';

const columns = {
  left: column.dateTime('out_time'),
  region: column.text('admin_region'),
  arrived: column.dateTime('in_time'),
  berth: column.integer('berthage'),
  section: column.text('section'),
};

export const parking = table(columns);
export const example = '--parking samples/parking.csv';

/** `start` and `end` are in seconds. */
export type Stay = { section: string; start: number; end: number };

/** Each berth's stays, from the earliest on, without the rows that are incomplete or run backwards. */
export function staysByBerth(rows: Dataset<Row<typeof columns>>): Pairs<number, Stay> {
  return rows
    .map<number, Stay>(({ left, region, arrived, berth, section }, emit, task) => {
      if (left === null || region === null || arrived === null || berth === null || section === null) {
        task.count('rows with an empty cell');
      } else if (arrived.seconds >= left.seconds) task.count('rows that end before they begin');
      else emit(berth, { section, start: arrived.seconds, end: left.seconds });
    })
    .sortValues(({ start, end }) => [start, end]);
}

/** Visits one berth's stays, but only the first of the rows that tell of the same one: sorting made them neighbours. */
export function forEachStay(stays: Iterable<Stay>, task: Task, visit: (stay: Stay) => void): void {
  let last: Stay | undefined;
  for (const stay of stays) {
    if (stay.start === last?.start && stay.end === last.end) task.count('duplicate rows');
    else visit(stay);
    last = stay;
  }
}

export function distinctBerths(rows: Dataset<Row<typeof columns>>): Dataset<{ berthage: number; section: string }> {
  return staysByBerth(rows).reduce(
    (berthage, stays, emit, task) => {
      const sections = new Set<string>();
      forEachStay(stays, task, ({ section }) => sections.add(section));
      for (const section of sections) emit({ berthage, section });
    },
    { name: 'list berths' },
  );
}
