import { onSurface, type Point, surfaceDistance } from './geodesic.js';

/** Gives the place nearest to a point, the earlier one in a tie, or null if there are no places. */
export type NearestFinder<T> = (point: Point) => { place: T; distance: number } | null;

/**
 * For a few places, up to some hundreds, as it tries them all. `km` measures geodesics on WGS84, and `degrees` treats
 * latitude and longitude as a plane.
 */
export function nearestFinder<T extends Point>(places: Iterable<T>, metric: 'km' | 'degrees' = 'km'): NearestFinder<T> {
  const all = [...places];
  if (all.length === 0) return () => null;
  return metric === 'km' ? byGeodesic(all) : byDegrees(all);
}

function byDegrees<T extends Point>(places: T[]): NearestFinder<T> {
  const lats = Float64Array.from(places, ({ lat }) => lat);
  const lons = Float64Array.from(places, ({ lon }) => lon);
  return ({ lat, lon }) => {
    let nearest = 0;
    let least = Infinity;
    for (let index = 0; index < lats.length; index++) {
      const north = lats[index] - lat;
      const east = lons[index] - lon;
      const squared = north * north + east * east;
      if (squared < least) {
        least = squared;
        nearest = index;
      }
    }
    return { place: places[nearest], distance: Math.sqrt(least) };
  };
}

/** No geodesic is shorter than its chord through the earth, so cheap chords rule out nearly every place. */
function byGeodesic<T extends Point>(places: T[]): NearestFinder<T> {
  const targets = places.map(onSurface);
  const squaredChords = new Float64Array(places.length);
  return (point) => {
    const from = onSurface(point);
    let guess = 0;
    for (let index = 0; index < targets.length; index++) {
      const { x, y, z } = targets[index];
      squaredChords[index] = (x - from.x) * (x - from.x) + (y - from.y) * (y - from.y) + (z - from.z) * (z - from.z);
      if (squaredChords[index] < squaredChords[guess]) guess = index;
    }
    let nearest = guess;
    let least = surfaceDistance(from, targets[guess]);
    for (let index = 0; index < targets.length; index++) {
      if (index === guess || squaredChords[index] > least * least) continue;
      const distance = surfaceDistance(from, targets[index]);
      if (distance < least || (distance === least && index < nearest)) {
        least = distance;
        nearest = index;
      }
    }
    return { place: places[nearest], distance: least };
  };
}
