import Flatbush from 'flatbush';
import type { Geometry, Position } from 'geojson';
import type { Point } from './geodesic.js';

/**
 * A spatial index. The function that it returns finds the first shape that contains a point, or null, and gives that
 * shape without its geometry. Where shapes share a border, a point on it lies in just one of them.
 */
export function polygonFinder<T extends { geometry: Geometry | null }>(
  shapes: Iterable<T>,
): (point: Point) => Omit<T, 'geometry'> | null {
  const polygons: { outline: number[]; owner: Omit<T, 'geometry'> }[] = [];
  for (const { geometry, ...owner } of shapes) {
    for (const rings of polygonsOf(geometry)) polygons.push({ outline: flatten(rings), owner });
  }
  if (polygons.length === 0) return () => null;

  // An R-tree of bounding boxes narrows the search to a polygon or two.
  const boxes = new Flatbush(polygons.length, 8);
  for (const { outline } of polygons) boxes.add(...boundingBox(outline));
  boxes.finish();

  return ({ lat, lon }) => {
    let first = polygons.length;
    for (const index of boxes.search(lon, lat, lon, lat)) {
      if (index < first && contains(polygons[index].outline, lon, lat)) first = index;
    }
    return first < polygons.length ? polygons[first].owner : null;
  };
}

/** Points and lines contain nothing. */
function polygonsOf(geometry: Geometry | null): Position[][][] {
  if (geometry?.type === 'Polygon') return [geometry.coordinates];
  if (geometry?.type === 'MultiPolygon') return geometry.coordinates;
  return geometry?.type === 'GeometryCollection' ? geometry.geometries.flatMap(polygonsOf) : [];
}

/** An outline is x, y, x, y… round each ring and back to its start, then a pair of NaNs, which no edge can cross. */
function flatten(rings: Position[][]): number[] {
  const outline: number[] = [];
  for (const ring of rings) {
    for (const position of ring) outline.push(position[0], position[1]);
    if (ring.length > 0) outline.push(ring[0][0], ring[0][1], Number.NaN, Number.NaN);
  }
  return outline.slice();
}

function boundingBox(outline: number[]): [west: number, south: number, east: number, north: number] {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < outline.length; at += 2) {
    if (outline[at] < west) west = outline[at];
    if (outline[at] > east) east = outline[at];
    if (outline[at + 1] < south) south = outline[at + 1];
    if (outline[at + 1] > north) north = outline[at + 1];
  }
  return [west, south, east, north];
}

/** A ray going east from a point inside crosses an odd number of edges, those of holes included. */
function contains(outline: number[], x: number, y: number): boolean {
  let inside = false;
  for (let at = 2; at < outline.length; at += 2) {
    if (outline[at - 1] <= y === outline[at + 1] <= y) continue;
    // Taking each edge from its lower end makes two neighbours work out the very same crossing.
    const low = outline[at - 1] <= y ? at - 2 : at;
    const high = low === at ? at - 2 : at;
    const share = (y - outline[low + 1]) / (outline[high + 1] - outline[low + 1]);
    if (x < outline[low] + share * (outline[high] - outline[low])) inside = !inside;
  }
  return inside;
}
