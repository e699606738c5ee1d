import type { Geometry, Position } from 'geojson';
import { padded, times } from './cells.js';
import { type City, nearest } from './city.js';
import { Random } from './random.js';

const AREA = { west: -118.72, east: -118.1, south: 33.66, north: 34.38 };

/**
 * A FeatureCollection of `side` by `side` blocks that tile the city. Each of a block's four borders is a crooked line
 * of `bends` segments, which its neighbour shares. A few blocks have a hole or two parts, or lack a community.
 */
export function* censusBlocks(city: City, side: number, bends: number): Iterable<string> {
  const random = new Random(2020);
  // A point of the grid, in blocks from the south-west corner, pushed aside by an amount that depends on it alone.
  const point = (x: number, y: number): Position => {
    const noise = new Random(Math.round(x * bends) * 65_599 + Math.round(y * bends));
    const along = (at: number, from: number, to: number): number =>
      Number((from + ((at + (noise.next() - 0.5) * (0.4 / bends)) / side) * (to - from)).toFixed(12));
    return [along(x, AREA.west, AREA.east), along(y, AREA.south, AREA.north)];
  };
  const square = (x: number, y: number, size: number, steps: number): Position[] => [
    ...times(steps, (i) => point(x + (size * i) / steps, y)),
    ...times(steps, (i) => point(x + size, y + (size * i) / steps)),
    ...times(steps, (i) => point(x + size - (size * i) / steps, y + size)),
    ...times(steps, (i) => point(x, y + size - (size * i) / steps)),
    point(x, y),
  ];
  const shape = (x: number, y: number): Geometry => {
    const outline = square(x, y, 1, bends);
    if (random.chance(0.96)) return { type: 'Polygon', coordinates: [outline] };
    const lake = square(x + 0.25, y + 0.25, 0.5, 1).reverse();
    if (random.chance(0.5)) return { type: 'Polygon', coordinates: [outline, lake] };
    return { type: 'MultiPolygon', coordinates: [[outline, lake], [square(x + 0.45, y + 0.45, 0.1, 1)]] };
  };

  yield '{"type":"FeatureCollection","name":"blocks","features":[';
  for (let index = 0; index < side * side; index++) {
    const [x, y] = [index % side, Math.floor(index / side)];
    const [lon, lat] = point(x + 0.5, y + 0.5);
    // The whole city holds about ten million people, however it is cut up.
    const people = random.chance(0.2) ? 0 : Math.round(random.logNormal(9e6 / side ** 2, 0.8));
    const properties = {
      OBJECTID: index + 1,
      CT20: padded(100_000 + Math.floor(index / 37), 6),
      CB20: padded(1000 + (index % 37), 4),
      CITY: 'Los Angeles',
      COMM: random.chance(0.02) ? ' ' : nearest(city.communities, { lat, lon }).name,
      ZCTA20: nearest(city.zips, { lat, lon }).name,
      HOUSING20: Math.round(people / 2.8),
      POP20: people,
    };
    yield `${JSON.stringify({ type: 'Feature', properties, geometry: shape(x, y) })}${index + 1 < side * side ? ',' : ''}`;
  }
  yield ']}';
}
