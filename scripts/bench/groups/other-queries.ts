import { calfContender, dayparts } from '../queries.js';
import type { Group } from '../workload.js';

const STATIONS = '--stations @stations.csv';
const CENSUS = '--blocks @blocks.geojson --incomes @incomes.csv';

const QUERIES = [
  { job: 'crime-assault-age-groups', inputs: '', options: '' },
  { job: 'crime-firearm-distance', inputs: STATIONS, options: '' },
  { job: 'crime-firearm-distance', inputs: STATIONS, options: '--station nearest' },
  { job: 'crime-nearest-station', inputs: STATIONS, options: '--metric km' },
  { job: 'crime-income-by-community', inputs: CENSUS, options: '' },
  { job: 'crime-income-correlation', inputs: CENSUS, options: '' },
];

const words = (...parts: string[]): string => parts.filter(Boolean).join(' ');

export const otherQueries: Group = {
  name: 'other-queries',
  title: 'The other crime queries',
  method: 'Each runs beside the simplest query of the same file. The last two also read the census blocks.',
  workloads: QUERIES.map(({ job, inputs, options }) => ({
    name: job,
    title: `\`${words(job, options)}\``,
    atMost: 5,
    async measure(bench) {
      const query = await calfContender(bench, { job, flags: words('--crimes @crimes.csv', inputs, options) });
      const simplest = await calfContender(bench, dayparts);
      const [calf, peer] = await bench.inTurn(query.run, simplest.run);
      return { calf, peer, peerName: '`crime-street-dayparts`' };
    },
  })),
};
