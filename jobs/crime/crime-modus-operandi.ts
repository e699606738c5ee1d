import { column, desc, forEachWord, job, sum, text } from 'calf';
import { strategyParam } from '../common/params.js';
import { crimeTable } from './lapd.js';

type Method = { code: string; description: string; crime_total: number };

export default job({
  name: 'crime-modus-operandi',
  describe: 'How often each modus operandi is reported',
  example: '--crimes samples/crimes.csv --codes samples/mo-codes.txt',
  inputs: { crimes: crimeTable({ methods: column.text('Mocodes') }), codes: text() },
  params: { strategy: strategyParam('broadcast') },
  steps({ crimes, codes }, { strategy }) {
    const descriptions = codes.map<string, string>((line, emit, task) => {
      const [, code, description] = /^(\d{4}) \s*(\S.*)/s.exec(line) ?? [];
      if (code) emit(code, description.trim());
      else task.count('lines that define no code');
    });

    // Counting first leaves the join a few hundred rows in place of millions.
    return crimes
      .map<string, number>(({ methods }, emit, task) => {
        if (methods === null) task.count('crimes with no modus operandi');
        else forEachWord(methods, (code) => emit(code.length < 4 ? code.padStart(4, '0') : code, 1));
      })
      .combine((a, b) => a + b)
      .reduce<{ code: string; total: number }>((code, counts, emit) => emit({ code, total: sum(counts) }), {
        name: 'count by code',
      })
      .map<string, number>(({ code, total }, emit) => emit(code, total))
      .join(descriptions, { strategy })
      .mapOnly<Method>(({ key, left, right }, emit) => emit({ code: key, description: right, crime_total: left }))
      .sortBy(({ code, crime_total }) => [desc(crime_total), code])
      .select({ code: column.text(), description: column.text(), crime_total: column.integer() });
  },
});
