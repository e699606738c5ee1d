// What every parking job starts from.
import { column, type Dataset, type Row, table } from 'calf';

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
export type Stay = { berth: number; section: string; start: number; end: number };

/** Drops the rows that are incomplete or run backwards, and keeps the first of those that tell of the same stay. */
export function cleanStays(rows: Dataset<Row<typeof columns>>): Dataset<Stay> {
  return rows
    .map<[number, number, number], string>(({ left, region, arrived, berth, section }, emit, task) => {
      if (left === null || region === null || arrived === null || berth === null || section === null) {
        task.count('rows with an empty cell');
      } else if (arrived.seconds >= left.seconds) task.count('rows that end before they begin');
      else emit([arrived.seconds, left.seconds, berth], section);
    })
    .reduce<Stay>(
      ([start, end, berth], sections, emit, task) => {
        let copies = 0;
        for (const section of sections) {
          if (++copies === 1) emit({ berth, section, start, end });
          else task.count('duplicate rows');
        }
      },
      { name: 'drop duplicates' },
    );
}

export function distinctBerths(stays: Dataset<Stay>): Dataset<{ berthage: number; section: string }> {
  return stays
    .map<[number, string], null>(({ berth, section }, emit) => emit([berth, section], null))
    .combine(() => null)
    .reduce(([berthage, section], _stays, emit) => emit({ berthage, section }), { name: 'list berths' });
}
