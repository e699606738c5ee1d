import { column, DateTime, desc, job, param, table } from 'calf';
import { strategyParam } from '../common/params.js';

const DAY = 86_400;
const RADIANS = Math.PI / 180;
const EARTH_RADIUS_KM = 6371;

type Speed = { trip_id: string; speed_kmh: number };

export default job({
  name: 'taxi-fastest-trips',
  describe: 'The trips with the highest speed as the crow flies, and their vendors',
  example: '--trips samples/trips.csv --vendors samples/vendors.csv',
  inputs: {
    trips: table(
      {
        id: column.text(),
        start: column.dateTime(),
        finish: column.dateTime(),
        startLon: column.number(),
        startLat: column.number(),
        finishLon: column.number(),
        finishLat: column.number(),
      },
      { header: false },
    ),
    vendors: table({ trip: column.text(), vendor: column.text() }, { header: false }),
  },
  params: {
    after: param.text({ default: '2015-03-10', describe: 'Only trips that start on a later day' }),
    limit: param.integer({ default: 5, describe: 'How many to list' }),
    strategy: strategyParam('broadcast'),
  },
  steps({ trips, vendors }, { after, limit, strategy }) {
    const nextMidnight = (Math.floor(DateTime.parse(after).seconds / DAY) + 1) * DAY;
    const fastest = trips
      .mapOnly<Speed>(({ id, start, finish, startLon, startLat, finishLon, finishLat }, emit, task) => {
        if (id === null || start === null || finish === null) return task.count('trips with no id, start or finish');
        if (start.seconds < nextMidnight) return;
        if (!startLon || !startLat || !finishLon || !finishLat) return task.count('trips with no position');
        const hours = (finish.seconds - start.seconds) / 3600;
        if (hours <= 0) task.count('trips that take no time');
        else emit({ trip_id: id, speed_kmh: haversineKm(startLat, startLon, finishLat, finishLon) / hours });
      })
      .sortBy(({ trip_id, speed_kmh }) => [desc(speed_kmh), trip_id], { limit, name: 'find the fastest' });

    // A semi-join: of millions of vendor rows, only those of the few fastest trips go on to the join.
    const wanted = fastest.broadcast((all) => new Set([...all].map(({ trip_id }) => trip_id)));
    const theirVendors = vendors.map<string, string | null>(({ trip, vendor }, emit, task) => {
      if (trip === null) task.count('vendor rows with no trip');
      else if (wanted.value.has(trip)) emit(trip, vendor);
    });

    return fastest
      .map<string, number>(({ trip_id, speed_kmh }, emit) => emit(trip_id, speed_kmh))
      .join(theirVendors, { type: 'left', strategy })
      .mapOnly<Speed & { vendor_id: string | null }>(({ key, left, right }, emit) =>
        emit({ trip_id: key, speed_kmh: left, vendor_id: right }),
      )
      .sortBy(({ trip_id, speed_kmh, vendor_id }) => [desc(speed_kmh), trip_id, vendor_id], { limit })
      .select({ trip_id: column.text(), speed_kmh: column.number(), vendor_id: column.text() });
  },
});

function haversineKm(lat1: number, lon1: number, lat2: number, lon2: number): number {
  const north = Math.sin(((lat2 - lat1) * RADIANS) / 2);
  const east = Math.sin(((lon2 - lon1) * RADIANS) / 2);
  const haversine = north * north + Math.cos(lat1 * RADIANS) * Math.cos(lat2 * RADIANS) * east * east;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)));
}
