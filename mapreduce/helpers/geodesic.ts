import geographiclib from 'geographiclib-geodesic';

/** A place on the earth, in degrees. */
export interface Point {
  readonly lat: number;
  readonly lon: number;
}

/** A point of the WGS84 ellipsoid in km from its centre, and the unit vector that points straight up from there. */
export interface SurfacePoint extends Point {
  x: number;
  y: number;
  z: number;
  upX: number;
  upY: number;
  upZ: number;
}

const RADIANS = Math.PI / 180;
const EQUATOR_RADIUS = 6378.137;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);
/** Up to this many km, an arc of a circle is within a hundredth of a millimetre of the geodesic. */
const SHORT_CHORD = 150;

/** The length in km of the shortest path between two points on the WGS84 ellipsoid. */
export function geodesicKm(from: Point, to: Point): number {
  return surfaceDistance(onSurface(from), onSurface(to));
}

export function onSurface({ lat, lon }: Point): SurfacePoint {
  const upZ = Math.abs(lat) <= 90 ? Math.sin(lat * RADIANS) : Number.NaN;
  const fromAxis = Math.cos(lat * RADIANS);
  const upX = fromAxis * Math.cos(lon * RADIANS);
  const upY = fromAxis * Math.sin(lon * RADIANS);
  const radius = EQUATOR_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * upZ * upZ);
  return { lat, lon, x: radius * upX, y: radius * upY, z: radius * (1 - ECCENTRICITY_SQUARED) * upZ, upX, upY, upZ };
}

/** Karney's general solution takes some twenty times as long as the arc, so it is kept for long distances. */
export function surfaceDistance(a: SurfacePoint, b: SurfacePoint): number {
  const x = b.x - a.x;
  const y = b.y - a.y;
  const z = b.z - a.z;
  const chord = Math.sqrt(x * x + y * y + z * z);
  if (chord > SHORT_CHORD) {
    const { WGS84, DISTANCE } = geographiclib.Geodesic;
    return (WGS84.Inverse(a.lat, a.lon, b.lat, b.lon, DISTANCE).s12 as number) / 1000;
  }
  // How far "up" tilts along the chord gives the arc's curvature: this is the sine of half the arc's angle.
  const sine = ((b.upX - a.upX) * x + (b.upY - a.upY) * y + (b.upZ - a.upZ) * z) / (2 * chord);
  return sine > 0 ? (chord * Math.asin(sine)) / sine : chord;
}
