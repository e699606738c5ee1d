import {
  addTallies,
  column,
  type Dataset,
  desc,
  geodesicKm,
  type JoinStrategy,
  job,
  nearestFinder,
  type Point,
  param,
  round,
  sumTallies,
  type Tally,
  table,
} from 'calf';
import { strategyParam } from '../common/params.js';
import { crimeTable, isLocated, position } from './lapd.js';
import { type Station, stationColumns, usableStations } from './stations.js';

type Crime = Point & { year: number | null; area: number | null };
type Response = { year: number | null; division: string; km: number };

export default job({
  name: 'crime-firearm-distance',
  describe: 'How far crimes with firearms are from a police station',
  example: '--crimes samples/crimes.csv --stations samples/stations.csv',
  inputs: {
    crimes: crimeTable({
      reported: column.dateTime('Date Rptd'),
      area: column.integer('AREA'),
      weapon: column.integer('Weapon Used Cd'),
      ...position,
    }),
    stations: table({ ...stationColumns, precinct: column.integer('PREC') }),
  },
  params: {
    station: param.choice(['assigned', 'nearest'], { default: 'assigned', describe: 'Which station to measure to' }),
    by: param.choice(['year', 'division'], { default: 'year', describe: 'What to group by' }),
    strategy: strategyParam('broadcast'),
  },
  steps({ crimes, stations }, { station, by, strategy }) {
    const armed = crimes.mapOnly<Crime>((crime, emit, task) => {
      if (crime.weapon === null) return task.count('crimes with no weapon');
      if (crime.weapon < 100 || crime.weapon > 199) return;
      if (!isLocated(crime)) task.count('crimes with no location');
      else emit({ lat: crime.lat, lon: crime.lon, year: crime.reported?.year ?? null, area: crime.area });
    });
    const usable = usableStations(stations);

    return (station === 'assigned' ? toAssigned(armed, usable, strategy) : toNearest(armed, usable))
      .map<number | string, Tally>((response, emit, task) => {
        const group = response[by];
        if (group === null) task.count('crimes with no date');
        else emit(group, { sum: response.km, count: 1 });
      })
      .combine(addTallies)
      .reduce<Record<string, number | string>>(
        (group, tallies, emit) => {
          const { sum, count } = sumTallies(tallies);
          emit({ [by]: group, average_distance: round(sum / count, 3), crime_total: count });
        },
        { name: `average by ${by}` },
      )
      .sortBy((row) => (by === 'year' ? row.year : [desc(row.crime_total), row.division]))
      .select({
        [by]: by === 'year' ? column.integer() : column.text(),
        average_distance: column.number(),
        crime_total: column.integer(),
      });
  },
});

function toAssigned(
  crimes: Dataset<Crime>,
  stations: Dataset<Station & { precinct: number | null }>,
  strategy: JoinStrategy,
): Dataset<Response> {
  const byPrecinct = stations.map<number, Station>((station, emit, task) => {
    if (station.precinct === null) task.count('stations with no precinct');
    else emit(station.precinct, station);
  });
  return crimes
    .map<number, Crime>((crime, emit, task) => {
      if (crime.area === null) task.count('crimes with no area');
      else emit(crime.area, crime);
    })
    .join(byPrecinct, { strategy })
    .mapOnly(({ left: crime, right: station }, emit) =>
      emit({ year: crime.year, division: station.division, km: geodesicKm(crime, station) }),
    );
}

function toNearest(crimes: Dataset<Crime>, stations: Dataset<Station>): Dataset<Response> {
  const nearestTo = stations.broadcast((all) => nearestFinder(all));
  return crimes.mapOnly((crime, emit, task) => {
    const nearest = nearestTo.value(crime);
    if (nearest === null) task.count('crimes with no station');
    else emit({ year: crime.year, division: nearest.place.division, km: nearest.distance });
  });
}
