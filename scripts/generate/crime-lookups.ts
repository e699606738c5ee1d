// The small files that crimes are joined with.
import { cell, padded, times } from './cells.js';
import { type City, nearest, TREES } from './city.js';
import { Random } from './random.js';

export function* stations(city: City): Iterable<string> {
  yield 'X,Y,FID,DIVISION,LOCATION,PREC';
  for (const [index, { lon, lat, name, precinct }] of city.stations.entries()) {
    yield `${lon},${lat},${index + 1},${name.toUpperCase()},${precinct}50 ${TREES[index].toUpperCase()} ST.,${precinct}`;
  }
}

/** The ZIP codes of the `count` places with the most crimes. */
export function* geocodes(city: City, count: number): Iterable<string> {
  const random = new Random(5);
  yield 'LAT,LON,ZIPcode';
  for (const place of city.places.slice(0, count).sort((a, b) => a.lat - b.lat)) {
    const extension = random.chance(0.1) ? `-${random.integer(1000, 9999)}` : '';
    yield `${place.lat},${place.lon},${nearest(city.zips, place).name}${extension}`;
  }
}

export function* incomes(city: City): Iterable<string> {
  const random = new Random(6);
  yield 'Zip Code,Community,Estimated Median Income';
  for (const [index, zip] of city.zips.entries()) {
    const inside = city.communities.filter((community) => nearest(city.zips, community) === zip);
    const names = [...new Set([nearest(city.communities, zip), ...inside])].map(({ name }) => name).join(', ');
    const community = random.chance(0.6) ? `Los Angeles (${names})` : random.pick([names, `${names} (north side)`]);
    const amount = `$${Math.round(random.logNormal(75_000, 0.4)).toLocaleString('en-US')}`;
    yield `${zip.name},${cell(community)},${cell(index % 50 === 9 ? '---' : amount)}`;
  }
}

const ACTS = ['Forced', 'Entered by', 'Left by', 'Broke', 'Hid near', 'Waited at', 'Watched', 'Marked', 'Climbed'];
const SIDES = ['front', 'rear', 'side', 'upper', 'lower', 'locked', 'open', 'unlit'];
const THINGS = ['door', 'window', 'gate', 'garage', 'stairs', 'fence', 'porch', 'hatch', 'balcony', 'shed', 'lobby'];

/** Four-digit codes of modus operandi, the commonest first. */
export function methodCodes(count: number): string[] {
  return times(count, (index) => padded(100 + (((index + 1) * 733) % 2300), 4));
}

/** A code and a made-up description on each line. As in the LAPD's list, a few of the codes in use are missing. */
export function methodList(codes: string[]): string[] {
  const describe = (i: number): string => [ACTS, SIDES, THINGS].map((words) => words[i % words.length]).join(' ');
  return codes.flatMap((code, index) => (index % 25 === 24 ? [] : `${code} ${describe(index)}`)).sort();
}
