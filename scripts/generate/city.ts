import { times } from './cells.js';
import { Random } from './random.js';

export interface Point {
  lat: number;
  lon: number;
}

export interface Station extends Point {
  precinct: number;
  name: string;
}

/** Where crimes happen. As in the LAPD's files, coordinates have four decimals, so many crimes share a place. */
export interface Place extends Point {
  station: Station;
}

export interface District extends Point {
  name: string;
}

/** A made-up Los Angeles, which all the crime files describe. A point belongs to the nearest community and ZIP. */
export interface City {
  stations: Station[];
  places: Place[];
  communities: District[];
  zips: District[];
}

/** The LAPD's divisions by precinct number, each within a kilometre or two of its true position. */
const DIVISIONS: [name: string, lat: number, lon: number][] = [
  ['Central', 34.04, -118.25],
  ['Rampart', 34.06, -118.27],
  ['Southwest', 34.01, -118.31],
  ['Hollenbeck', 34.05, -118.21],
  ['Harbor', 33.76, -118.29],
  ['Hollywood', 34.1, -118.33],
  ['Wilshire', 34.05, -118.34],
  ['West Los Angeles', 34.04, -118.45],
  ['Van Nuys', 34.18, -118.45],
  ['West Valley', 34.19, -118.55],
  ['Northeast', 34.12, -118.25],
  ['77th Street', 33.97, -118.28],
  ['Newton', 34.01, -118.26],
  ['Pacific', 33.99, -118.42],
  ['North Hollywood', 34.17, -118.39],
  ['Foothill', 34.25, -118.41],
  ['Devonshire', 34.26, -118.53],
  ['Southeast', 33.94, -118.28],
  ['Mission', 34.27, -118.47],
  ['Olympic', 34.05, -118.29],
  ['Topanga', 34.22, -118.6],
];

export const TREES = (
  'Alder Aspen Birch Cedar Cypress Elder Fig Hazel Juniper Laurel Lemon Madrone Maple Myrtle Oak Olive Palm Pepper ' +
  'Poplar Sycamore Walnut Willow Yucca'
).split(' ');
const LANDS = 'Park Heights Glen Mesa Flats Canyon Village Hills Grove Vista Terrace Springs Point'.split(' ');

export function buildCity(size: { places: number; communities: number; zips: number }): City {
  const random = new Random(1781);
  const near = ({ lat, lon }: Point, degrees: number, decimals: number): Point => ({
    lat: Number(random.normal(lat, degrees).toFixed(decimals)),
    lon: Number(random.normal(lon, degrees).toFixed(decimals)),
  });
  const stations = DIVISIONS.map(([name, lat, lon], index) => ({
    ...near({ lat, lon }, 0.002, 9),
    precinct: index + 1,
    name,
  }));
  const places = new Map<string, Place>();
  while (places.size < size.places) {
    const station = random.pick(stations);
    const point = near(station, 0.02, 4);
    places.set(`${point.lat},${point.lon}`, { ...point, station });
  }
  const centres = [...places.values()];
  const district = (name: string): District => ({ ...near(random.pick(centres), 0.005, 6), name });
  return {
    stations,
    places: centres,
    communities: times(size.communities, (i) => district(`${TREES[i % TREES.length]} ${LANDS[i % LANDS.length]}`)),
    zips: times(size.zips, (i) => district(`${90001 + 3 * i}`)),
  };
}

export function nearest(districts: readonly District[], { lat, lon }: Point): District {
  const distance = (to: Point): number => (to.lat - lat) ** 2 + (to.lon - lon) ** 2;
  return districts.reduce((best, district) => (distance(district) < distance(best) ? district : best));
}
