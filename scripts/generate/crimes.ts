import { DateTime } from '../../mapreduce/api/date-time.js';
import { cell, DAY, padded, secondsAt, times } from './cells.js';
import { type City, type Place, TREES } from './city.js';
import { type Coded, DESCENTS, HOURS, OFFENCES, PREMISES, STATUSES, WEAPONS } from './crime-codes.js';
import { Random } from './random.js';

const HEADER =
  'DR_NO,Date Rptd,DATE OCC,TIME OCC,AREA,AREA NAME,Rpt Dist No,Part 1-2,Crm Cd,Crm Cd Desc,Mocodes,Vict Age,' +
  'Vict Sex,Vict Descent,Premis Cd,Premis Desc,Weapon Used Cd,Weapon Desc,Status,Status Desc,Crm Cd 1,Crm Cd 2,' +
  'Crm Cd 3,Crm Cd 4,LOCATION,Cross Street,LAT,LON';

/** The LAPD's 28 columns. Years follow one another, as in its files, and within a year the dates are in no order. */
export function* crimes(city: City, methods: string[], years: number[], count: number): Iterable<string> {
  const random = new Random(187);
  const coded = (list: Coded[]): (() => { code: number; cells: string }) =>
    random.weighted(list.map(([code, text, share]) => [{ code, cells: `${code},${cell(text)}` }, share]));
  const [offence, premises, weapon] = [OFFENCES, PREMISES, WEAPONS].map(coded);
  const [descent, status] = [DESCENTS, STATUSES].map((shares) => random.weighted(shares));
  const hour = random.weighted([...HOURS.entries()]);
  const method = random.zipf(methods);
  const methodCount = random.weighted([...[11, 18, 21, 18, 13, 8, 5, 3, 1.5, 1, 0.5].entries()]);
  const places = city.places.map((place) => placeCells(place, random));
  const place = random.zipf(places, places.length / 50);
  const victim = (): string => {
    if (random.chance(0.12)) return '0,,';
    const age = random.chance(0.1) ? random.pick([0, 0, 0, -1]) : Math.min(99, Math.round(random.logNormal(36, 0.42)));
    return `${age},${random.pick(['M', 'F'])},${descent()}`;
  };

  yield HEADER;
  let row = 0;
  for (const [index, year] of years.entries()) {
    const dates = times(365 + 120, (day) => americanDate(secondsAt(`${year}-01-01`) + day * DAY));
    for (let serial = 1; row < (count * (index + 1)) / years.length; row++) {
      // Now and then a report is listed twice.
      if (random.chance(0.999)) serial++;
      const occurred = random.integer(0, 364);
      const reported = occurred + Math.min(120, Math.floor(random.logNormal(0.8, 1.8)));
      const time = padded(hour() * 100 + (random.chance(0.6) ? random.pick([0, 30]) : random.integer(0, 59)), 4);
      const { area, address, point } = place();
      const { code, cells } = offence();
      const used = [...new Set(times(methodCount(), method))].join(' ');
      yield `${year % 100}${padded(serial, 7)},${dates[reported]},${dates[occurred]},${time},${area},` +
        `${code < 600 ? 1 : 2},${cells},${used},${victim()},${premises().cells},` +
        `${random.chance(0.34) ? weapon().cells : ','},${status()},${code},${random.chance(0.06) ? 998 : ''},,,` +
        `${address},${random.chance(0.003) ? '0,0' : point}`;
    }
  }
}

function placeCells({ station, lat, lon }: Place, random: Random): { area: string; address: string; point: string } {
  const street = (): string => `${random.pick(TREES).toUpperCase().padEnd(29)}${random.pick(['ST', 'AV', 'BL', 'PL'])}`;
  const house = `${random.integer(1, 199) * 100} ${random.pick(['N', 'S', 'E', 'W', ' ', ' '])}`;
  return {
    area: `${padded(station.precinct, 2)},${station.name},${padded(station.precinct * 100 + random.integer(0, 99), 4)}`,
    address: random.chance(0.17) ? `${street()},${street()}` : `${house}  ${street()},`,
    point: `${lat},${lon}`,
  };
}

function americanDate(seconds: number): string {
  const { year, month, day } = DateTime.fromSeconds(seconds);
  return `${padded(month, 2)}/${padded(day, 2)}/${year} 12:00:00 AM`;
}
