import { addTallies, column, desc, job, nearestFinder, param, round, sumTallies, type Tally, table } from 'calf';
import { crimeTable, isLocated, position } from './lapd.js';
import { stationColumns, usableStations } from './stations.js';

type Nearest = [division: string, distance: number];
type Division = { division: string; average_distance: number; crime_total: number };

export default job({
  name: 'crime-nearest-station',
  describe: 'The crimes nearest to each police station, and their average distance',
  example: '--crimes samples/crimes.csv --stations samples/stations.csv',
  inputs: { crimes: crimeTable({ report: column.integer('DR_NO'), ...position }), stations: table(stationColumns) },
  params: {
    metric: param.choice(['km', 'degrees'], { default: 'km', describe: 'Geodesic km, or degrees on a flat map' }),
  },
  steps({ crimes, stations }, { metric }) {
    const nearestTo = usableStations(stations).broadcast((all) => nearestFinder(all, metric));

    return crimes
      .map<number, Nearest>((crime, emit, task) => {
        if (crime.report === null || !isLocated(crime)) return task.count('crimes with no number or location');
        const nearest = nearestTo.value(crime);
        if (nearest === null) task.count('crimes with no station');
        else emit(crime.report, [nearest.place.division, nearest.distance]);
      })
      .reduce<Nearest>((_report, copies, emit) => emit(closest(copies)), { name: 'keep each report once' })
      .map<string, Tally>(([division, distance], emit) => emit(division, { sum: distance, count: 1 }))
      .combine(addTallies)
      .reduce<Division>(
        (division, tallies, emit) => {
          const { sum, count } = sumTallies(tallies);
          emit({ division, average_distance: round(sum / count, 3), crime_total: count });
        },
        { name: 'average by division' },
      )
      .sortBy(({ division, crime_total }) => [desc(crime_total), division])
      .select('division', 'average_distance', 'crime_total');
  },
});

function closest(copies: Iterable<Nearest>): Nearest {
  let best: Nearest | undefined;
  for (const copy of copies) if (best === undefined || copy[1] < best[1]) best = copy;
  return best as Nearest;
}
