import { column, job } from 'calf';
import { crimeTable } from './lapd.js';

const columns = {
  DR_NO: column.text(),
  'Date Rptd': column.dateTime(),
  'DATE OCC': column.dateTime(),
  'TIME OCC': column.text(),
  AREA: column.text(),
  'AREA NAME': column.text(),
  'Rpt Dist No': column.text(),
  'Part 1-2': column.text(),
  'Crm Cd': column.text(),
  'Crm Cd Desc': column.text(),
  Mocodes: column.text(),
  'Vict Age': column.integer(),
  'Vict Sex': column.text(),
  'Vict Descent': column.text(),
  'Premis Cd': column.text(),
  'Premis Desc': column.text(),
  'Weapon Used Cd': column.text(),
  'Weapon Desc': column.text(),
  Status: column.text(),
  'Status Desc': column.text(),
  'Crm Cd 1': column.text(),
  'Crm Cd 2': column.text(),
  'Crm Cd 3': column.text(),
  'Crm Cd 4': column.text(),
  LOCATION: column.text(),
  'Cross Street': column.text(),
  LAT: column.number(),
  LON: column.number(),
};

export default job({
  name: 'crime-prepare',
  describe: 'Every crime, with tidy dates and numbers, ready to keep as CSV or Parquet',
  example: '--crimes samples/crimes.csv --output prepared --format parquet --overwrite',
  inputs: { crimes: crimeTable(columns) },
  steps: ({ crimes }) =>
    crimes
      .mapOnly<Record<string, unknown>>((crime, emit) =>
        emit({
          ...crime,
          'Date Rptd': crime['Date Rptd']?.toDateString() ?? null,
          'DATE OCC': crime['DATE OCC']?.toDateString() ?? null,
        }),
      )
      .select(...crimes.columns),
});
