// What the crime jobs know about the LAPD's files.
import { type Column, column, type Input, InputError, type Point, type Row, table } from 'calf';

/** The columns that a job uses. The LAPD writes the month first. */
export function crimeTable<C extends Record<string, Column<unknown>>>(columns: C): Input<Row<C>> {
  return table(columns, { dates: 'mdy' });
}

export const position = { lat: column.number('LAT'), lon: column.number('LON') };

/** A crime whose place is unknown is put at 0, 0. */
export function isLocated<T extends Row<typeof position>>(crime: T): crime is T & Point {
  const { lat, lon } = crime;
  if (lat === null || lon === null || !(lat > 0 && lon < 0)) return false;
  if (lat > 90 || lon < -180) throw new InputError(`LAT ${lat}, LON ${lon} is no place. Were its decimal marks lost?`);
  return true;
}

const DESCENTS = new Map([
  ['A', 'Other Asian'],
  ['B', 'Black'],
  ['C', 'Chinese'],
  ['D', 'Cambodian'],
  ['F', 'Filipino'],
  ['G', 'Guamanian'],
  ['H', 'Hispanic/Latin/Mexican'],
  ['I', 'American Indian/Alaskan Native'],
  ['J', 'Japanese'],
  ['K', 'Korean'],
  ['L', 'Laotian'],
  ['O', 'Other'],
  ['P', 'Pacific Islander'],
  ['S', 'Samoan'],
  ['U', 'Hawaiian'],
  ['V', 'Vietnamese'],
  ['W', 'White'],
  ['X', 'Unknown'],
  ['Z', 'Asian Indian'],
]);

export function descentName(code: string): string {
  return DESCENTS.get(code) ?? code;
}
