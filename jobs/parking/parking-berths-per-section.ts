import { job } from 'calf';
import { berthsPerSection, cleanStays, example, parking } from './stays.js';

export default job({
  name: 'parking-berths-per-section',
  describe: 'How many berths each section has',
  example,
  inputs: { parking },
  steps: ({ parking }) =>
    berthsPerSection(cleanStays(parking))
      .sortBy(({ section }) => section)
      .select('section', 'count'),
});
