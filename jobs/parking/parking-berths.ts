import { job } from 'calf';
import { cleanStays, distinctBerths, example, parking } from './stays.js';

export default job({
  name: 'parking-berths',
  describe: 'Each berth, with its section',
  example,
  inputs: { parking },
  steps: ({ parking }) =>
    distinctBerths(cleanStays(parking))
      .sortBy(({ berthage, section }) => [berthage, section])
      .select('berthage', 'section'),
});
