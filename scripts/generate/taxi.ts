import { DAY, HOUR, secondsAt, timestamp } from './cells.js';
import { Random } from './random.js';

const PICKUPS = [4, 3, 2, 1.5, 1, 1, 2, 4, 4.5, 4.5, 4.5, 4.5, 5, 5, 5, 5, 4, 5, 6, 6.5, 6, 6, 5.5, 5];
const KM_PER_DEGREE = { lat: 111, lon: 84 };

/** Twelve digits, different for each index and in no order: the multiplier shares no factor with the modulus. */
function tripId(index: number): number {
  return 300_000_000_000 + ((index * 387_420_489) % 100_000_000_000);
}

/** Yellow-cab trips of March 2015, with no header. A few lack a position, or take no time. */
export function* trips(count: number): Iterable<string> {
  const random = new Random(212);
  const hour = random.weighted([...PICKUPS.entries()]);
  const firstDay = secondsAt('2015-03-01');
  // The city's files hold single-precision numbers, written out to 17 digits.
  const position = (lon: number, lat: number): string =>
    random.chance(0.01) ? '0,0' : `${Math.fround(lon).toPrecision(17)},${Math.fround(lat).toPrecision(17)}`;

  for (let index = 0; index < count; index++) {
    const startHour = hour();
    const start = firstDay + random.integer(0, 30) * DAY + startHour * HOUR + random.integer(0, HOUR - 1);
    const km = random.logNormal(2.2, 0.8);
    // The busier the hour, the slower the traffic.
    const speed = random.logNormal(22 - 1.8 * PICKUPS[startHour], 0.3);
    const seconds = random.chance(0.002) ? 0 : Math.ceil((km / speed) * HOUR);
    const [lon, lat, heading] = [
      random.normal(-73.975, 0.02),
      random.normal(40.752, 0.025),
      random.next() * 2 * Math.PI,
    ];
    const to = position(
      lon + (km * Math.sin(heading)) / KM_PER_DEGREE.lon,
      lat + (km * Math.cos(heading)) / KM_PER_DEGREE.lat,
    );
    const cost = Math.round(330 + km * 220 + seconds * 0.4) / 100;
    yield `${tripId(index)},${timestamp(start)},${timestamp(start + seconds)},${position(lon, lat)},${to},${cost}`;
  }
}

/** A vendor for nine trips in ten, in another order than the trips'. */
export function* vendors(tripCount: number): Iterable<string> {
  const random = new Random(718);
  const order = Uint32Array.from({ length: tripCount }, (_, index) => index);
  for (let left = tripCount; left > tripCount / 10; left--) {
    const at = random.integer(0, left - 1);
    yield `${tripId(order[at])},${random.integer(1, 2)}`;
    order[at] = order[left - 1];
  }
}
