import { DAY, HOUR, secondsAt, times, timestamp } from './cells.js';
import { Random } from './random.js';

const ROADS = ['青松', '白鹭', '红棉', '银湖', '金桂', '翠竹', '明月', '清泉', '长风', '望海', '听涛', '映山', '春晓'];
const KINDS = ['路', '一路', '二路', '大道', '街', '路(东段)', '路(西段)'];
const ARRIVALS = [1, 0.5, 0.3, 0.2, 0.2, 0.4, 1, 3, 6, 8, 8, 7, 7, 7, 8, 8, 7, 7, 7, 7, 5, 4, 3, 2];

export interface ParkingSize {
  stays: number;
  berths: number;
  sections: number;
  days: number;
}

/** Stays at roadside berths, in no order. About one row in thirty is a duplicate, runs backwards or lacks a cell. */
export function* parking({ stays, berths, sections, days }: ParkingSize): Iterable<string> {
  const random = new Random(755);
  const section = random.zipf(
    times(sections, (i) => ROADS[i % ROADS.length] + KINDS[i % KINDS.length]),
    sections / 5,
  );
  const berth = random.zipf(
    times(berths, (i) => `"${201_000 + ((i * 7919) % 11_000)}","${section()}"`),
    berths / 2,
  );
  const hour = random.weighted([...ARRIVALS.entries()]);
  const firstDay = secondsAt('2018-09-01');

  yield 'out_time,admin_region,in_time,berthage,section';
  let row = '';
  for (let index = 0; index < stays; index++) {
    if (index === 0 || random.chance(0.98)) {
      const start = firstDay + random.integer(0, days - 1) * DAY + hour() * HOUR + random.integer(0, HOUR - 1);
      const length = random.chance(0.01) ? random.pick([0, -60]) : Math.ceil(random.logNormal(2500, 1.1));
      const end = random.chance(0.003) ? '' : timestamp(start + length);
      row = `"${end}","南山区","${timestamp(start)}",${berth()}`;
    }
    yield row;
  }
}
