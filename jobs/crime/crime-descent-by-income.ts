import { column, desc, job, param, sum, table } from 'calf';
import { strategyParam } from '../common/params.js';
import { dollars, incomeColumn } from './incomes.js';
import { crimeTable, descentName, position } from './lapd.js';

type Place = [lat: number, lon: number];
type ZipIncome = { zip: number; amount: number };
type Victims = { income: string; descent: string; crime_total: number };

export default job({
  name: 'crime-descent-by-income',
  describe: "Victims' descents in the three richest and the three poorest ZIP codes",
  example: '--crimes samples/crimes.csv --geocodes samples/geocodes.csv --incomes samples/incomes.csv',
  inputs: {
    crimes: crimeTable({ reported: column.dateTime('Date Rptd'), descent: column.text('Vict Descent'), ...position }),
    geocodes: table({ ...position, zipCode: column.text('ZIPcode') }),
    incomes: table({ zip: column.integer('Zip Code'), income: incomeColumn }),
  },
  params: {
    year: param.integer({ default: 2015, describe: 'The year of the reports' }),
    strategy: strategyParam('broadcast'),
  },
  steps({ crimes, geocodes, incomes }, { year, strategy }) {
    const extremes = incomes
      .mapOnly<ZipIncome>(({ zip, income }, emit, task) => {
        const amount = dollars(income);
        if (zip === null || amount === null) task.count('income rows with no ZIP or amount');
        else emit({ zip, amount });
      })
      .broadcast(([...all]) => ({
        highest: firstThree(all.sort((a, b) => b.amount - a.amount || a.zip - b.zip)),
        lowest: firstThree(all.sort((a, b) => a.amount - b.amount || a.zip - b.zip)),
      }));

    // Only the places in those six ZIP codes need take part in the join.
    const places = geocodes.map<Place, string>(({ lat, lon, zipCode }, emit, task) => {
      const zip = zipCode?.match(/\d{5}/)?.[0];
      if (lat === null || lon === null || !zip) return task.count('geocodes with no position or ZIP');
      if (extremes.value.highest.includes(Number(zip))) emit([lat, lon], 'highest');
      if (extremes.value.lowest.includes(Number(zip))) emit([lat, lon], 'lowest');
    });

    return crimes
      .map<Place, string>(({ reported, descent, lat, lon }, emit, task) => {
        if (reported === null) return task.count('crimes with no date');
        if (reported.year !== year) return;
        if (descent === null || lat === null || lon === null) task.count('crimes with no descent or position');
        else emit([lat, lon], descent);
      })
      .join(places, { strategy })
      .map<[string, string], number>(({ left: descent, right: income }, emit) =>
        emit([income, descentName(descent)], 1),
      )
      .combine((a, b) => a + b)
      .reduce<Victims>(([income, descent], counts, emit) => emit({ income, descent, crime_total: sum(counts) }), {
        name: 'count by income and descent',
      })
      .sortBy(({ income, crime_total, descent }) => [income, desc(crime_total), descent])
      .select({ income: column.text(), descent: column.text(), crime_total: column.integer() });
  },
});

function firstThree(incomes: ZipIncome[]): number[] {
  return [...new Set(incomes.map(({ zip }) => zip))].slice(0, 3);
}
