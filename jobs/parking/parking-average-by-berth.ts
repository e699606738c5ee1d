import { addTallies, desc, job, sumTallies, type Tally } from 'calf';
import { cleanStays, example, parking } from './stays.js';

export default job({
  name: 'parking-average-by-berth',
  describe: 'The average stay at each berth, in seconds, the longest first',
  example,
  inputs: { parking },
  steps: ({ parking }) =>
    cleanStays(parking)
      .map<number, Tally>(({ berth, start, end }, emit) => emit(berth, { sum: end - start, count: 1 }))
      .combine(addTallies)
      .reduce<{ berthage: number; avg_parking_time: number }>(
        (berthage, tallies, emit) => {
          const { sum, count } = sumTallies(tallies);
          emit({ berthage, avg_parking_time: Math.trunc(sum / count) });
        },
        { name: 'average by berth' },
      )
      .sortBy(({ berthage, avg_parking_time }) => [desc(avg_parking_time), berthage])
      .select('berthage', 'avg_parking_time'),
});
