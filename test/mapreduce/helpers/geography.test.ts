import fc from 'fast-check';
import geographiclib from 'geographiclib-geodesic';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { geodesicKm, nearestFinder, polygonFinder } from '../../../mapreduce/index.js';

const settings = { seed: 84, numRuns: 2000 };
const karney = (a, b) => (geographiclib.Geodesic.WGS84.Inverse(a.lat, a.lon, b.lat, b.lon).s12 as number) / 1000;
const between = (low, high) => fc.noBias(fc.integer({ min: low * 1e6, max: high * 1e6 })).map((micro) => micro / 1e6);
const anywhere = fc.record({ lat: between(-90, 90), lon: between(-180, 180) });

test("geodesicKm is within a hundredth of a millimetre of Karney's method, near and far", () => {
  const reach = fc.constantFrom(0, 0.001, 0.1, 1.3, 180);
  const property = fc.property(anywhere, between(-1, 1), between(-1, 1), reach, (a, north, east, degrees) => {
    const b = { lat: Math.max(-90, Math.min(90, a.lat + north * degrees)), lon: a.lon + east * degrees };
    return Math.abs(geodesicKm(a, b) - karney(a, b)) < 1e-8;
  });
  fc.assert(property, settings);
});

test('a latitude beyond a pole has no distance', () => {
  assert.ok(Number.isNaN(geodesicKm({ lat: -118, lon: 34 }, { lat: -118.1, lon: 34 })));
});

test('nearestFinder agrees with measuring to every place', () => {
  const property = fc.property(fc.array(anywhere, { minLength: 1, maxLength: 8 }), anywhere, (places, point) => {
    const km = Math.min(...places.map((place) => karney(point, place)));
    const degrees = Math.min(...places.map(({ lat, lon }) => Math.hypot(lat - point.lat, lon - point.lon)));
    assert.ok(Math.abs(karney(point, nearestFinder(places)(point)?.place) - km) < 1e-7);
    assert.ok(Math.abs((nearestFinder(places, 'degrees')(point)?.distance as number) - degrees) < 1e-9);
  });
  fc.assert(property, settings);
});

test('nearestFinder is not fooled by the shorter chord of a longer geodesic', () => {
  const [origin, pole, onEquator] = [
    { lat: 0, lon: 0 },
    { lat: 90, lon: 0 },
    { lat: 0, lon: 89.83 },
  ];
  assert.ok(karney(origin, onEquator) < karney(origin, pole));
  assert.is(nearestFinder([pole, onEquator])(origin)?.place, onEquator);
});

test('nearestFinder prefers the earlier of two places, and finds nothing among none', () => {
  const twins = [1, 2].map((id) => ({ id, lat: 5, lon: 5 }));
  for (const metric of ['km', 'degrees'] as const) {
    assert.is(nearestFinder(twins, metric)({ lat: 4, lon: 4 })?.place.id, 1);
    assert.is(nearestFinder([], metric)({ lat: 4, lon: 4 }), null);
  }
});

const ring = (...numbers) =>
  [...numbers, ...numbers.slice(0, 2)].flatMap((x, i, all) => (i % 2 ? [] : [[x, all[i + 1]]]));
const square = (low, high) => ring(low, low, high, low, high, high, low, high);
const polygon = (...rings) => ({ type: 'Polygon' as const, coordinates: rings });

test('polygonFinder knows holes and parts, and prefers the first of overlapping shapes', () => {
  const find = polygonFinder([
    { name: 'nowhere', geometry: null },
    { name: 'dot', geometry: { type: 'Point', coordinates: [1, 1] } },
    { name: 'hollow', geometry: polygon() },
    { name: 'shore', geometry: polygon(square(0, 10), square(2, 8)) },
    { name: 'islands', geometry: { type: 'MultiPolygon', coordinates: [[square(4, 5)], [square(9, 12)]] } },
  ]);
  assert.equal(
    [1, 3, 4.5, 9.5, 11, 13].map((at) => find({ lat: at, lon: at })?.name),
    ['shore', undefined, 'islands', 'shore', 'islands', undefined],
  );
  assert.is(polygonFinder([])({ lat: 0, lon: 0 }), null);
});

test('a point on a slanting border lies in exactly one of the two polygons', () => {
  const property = fc.property(between(1, 9), between(1, 9), between(0.01, 0.99), (bottom, top, share) => {
    const halves = [ring(0, 0, bottom, 0, top, 7, 0, 7), ring(bottom, 0, 10, 0, 10, 7, top, 7)];
    const point = { lon: bottom + share * (top - bottom), lat: share * 7 };
    return halves.filter((half) => polygonFinder([{ geometry: polygon(half) }])(point)).length === 1;
  });
  fc.assert(property, settings);
});

test.run();
