import { test } from 'uvu';
import * as assert from 'uvu/assert';
import assaultAgeGroups from '../../jobs/crime/crime-assault-age-groups.js';
import descentByIncome from '../../jobs/crime/crime-descent-by-income.js';
import modusOperandi from '../../jobs/crime/crime-modus-operandi.js';
import prepare from '../../jobs/crime/crime-prepare.js';
import streetDayparts from '../../jobs/crime/crime-street-dayparts.js';
import topDescents from '../../jobs/crime/crime-top-descents.js';
import topMonths from '../../jobs/crime/crime-top-months.js';
import { runInMemory } from '../../mapreduce/testing.js';
import { answer, records, repeat, strategies } from './support.js';

test('crime-prepare writes dates without their time, and keeps every row', async () => {
  const crimes = records('Date Rptd|DATE OCC|TIME OCC|Vict Age', '2020-03-01 12:30|2020-02-29|0330|41', '|||');
  const rows = (await runInMemory(prepare, { crimes })) as Record<string, unknown>[];
  assert.is(Object.keys(rows[0]).length, 28);
  assert.equal(
    rows.map((row) => [row['Date Rptd'], row['DATE OCC'], row['TIME OCC'], row['Vict Age']]),
    [
      ['2020-03-01', '2020-02-29', '0330', 41],
      [null, null, null, null],
    ],
  );
});

test('crime-top-months gives a tie to the earlier month', async () => {
  const crimes = records('reported', '2021-05-01', '2020-12-31', '2020-12-01', '2020-10-09', '2020-02-09', '');
  assert.equal(await answer(topMonths, { crimes }, { top: 2 }), ['2020,12,2,1', '2020,2,1,2', '2021,5,1,1']);
});

test('crime-street-dayparts puts each boundary in the right part', async () => {
  const times = [0, 459, 500, 1159, 1200, 1659, 1700, 2059, 2100].map((time) => `${time}|STREET`);
  const crimes = records('time|premises', ...times, '600|ALLEY', '600|', '|STREET');
  assert.equal(await answer(streetDayparts, { crimes }), ['night,3', 'afternoon,2', 'evening,2', 'morning,2']);
});

test('crime-assault-age-groups counts unknown ages as children, unless told not to', async () => {
  const assaults = [-1, 0, 17, 18, 24, 25, 64, 65, ''].map((age) => `Partner - Aggravated ASSAULT|${age}`);
  const crimes = records('offence|age', ...assaults, 'SIMPLE ASSAULT|30', '|30');
  assert.equal(await answer(assaultAgeGroups, { crimes }), ['Children,3', 'Adults,2', 'Young Adults,2', 'Elderly,1']);
  assert.equal(await answer(assaultAgeGroups, { crimes }, { skipUnknownAge: true }), [
    ...['Adults,2', 'Young Adults,2', 'Children,1', 'Elderly,1'],
  ]);
});

test('crime-top-descents keeps ties with the last place, and takes an empty descent for X', async () => {
  const of2020 = [...repeat(5, 'W'), ...repeat(3, 'X'), '', '', ...repeat(5, 'B'), 'K'];
  const crimes = records('occurred|descent', ...of2020.map((code) => `2020-06-01|${code}`), '2021-01-01|-', '|W');
  assert.equal(await answer(topDescents, { crimes }, { top: 1 }), [
    ...['2021,-,1,100', '2020,Black,5,31.3', '2020,Unknown,5,31.3', '2020,White,5,31.3'],
  ]);
  assert.is((await answer(topDescents, { crimes }, { top: 4 })).at(-1), '2020,Korean,1,6.3');
});

test('crime-modus-operandi pads codes, and ignores lines that define none', async () => {
  const crimes = [{ methods: '0344 1822' }, { methods: '344' }, { methods: '0100  9999' }, { methods: null }];
  const codes = [
    '1822 Stranger ',
    '0344  Removes property',
    'runs on from the line before',
    '0100 Posed',
    '0200 Unused',
  ];
  for (const strategy of strategies) {
    assert.equal(await answer(modusOperandi, { crimes, codes }, { strategy }), [
      ...['0344,Removes property,2', '0100,Posed,1', '1822,Stranger,1'],
    ]);
  }
});

test('crime-descent-by-income takes three ZIPs at each end of the whole file, ties to the lower', async () => {
  const incomes = records(
    'zip|income',
    ...['90009|$200,000', '90008|$100,000', '90007|$90,000', '90006|$90,000'],
    ...['90005|$30,000', '90004|$30,000', '90003|$20,000', '90002|$9,000'],
    ...['90001|---', '90010|No estimate ($999,999 in 2020)'],
  );
  // The place with latitude N lies in ZIP 9000N. The richest ZIP has no place at all.
  const geocodes = [1, 2, 4, 5, 6, 7, 10].map((lat) => ({ lat, lon: -118, zipCode: `${90000 + lat}-1234` }));
  const victims = ['1|W', '2|H', '2|H', '4|B', '4|A', '5|W', '6|K', '6|', '7|W', '10|W', '|W'];
  const crimes = records(
    'reported|lon|lat|descent',
    ...victims.map((v) => `2015-06-01|-118|${v}`),
    '2016-01-01|-118|2|W',
  );
  for (const strategy of strategies) {
    assert.equal(await answer(descentByIncome, { crimes, geocodes, incomes }, { strategy }), [
      ...['highest,Korean,1', 'lowest,Hispanic/Latin/Mexican,2', 'lowest,Black,1', 'lowest,Other Asian,1'],
    ]);
  }
  assert.equal(await answer(descentByIncome, { crimes, geocodes, incomes }, { year: 2016 }), ['lowest,White,1']);
});

test.run();
