import { test } from 'uvu';
import * as assert from 'uvu/assert';
import firearmDistance from '../../jobs/crime/crime-firearm-distance.js';
import incomeByCommunity from '../../jobs/crime/crime-income-by-community.js';
import incomeCorrelation from '../../jobs/crime/crime-income-correlation.js';
import nearestStation from '../../jobs/crime/crime-nearest-station.js';
import { answer, records, rejects, repeat, strategies } from './support.js';

// All on one meridian, where a hundredth of a degree is 1.109 km.
const stations = records('division|precinct|lat|lon', 'SOUTH|1|34|-118', 'NORTH|2|34.1|-118', 'LOST|3||');

test('crime-firearm-distance measures to the assigned station or the nearest', async () => {
  const crimes = records(
    'reported|area|weapon|lat|lon',
    ...['2021-01-01|1|100|34.01|-118', '2020-01-01|1|199|34.09|-118', '2020-01-01|2|150|34.1|-118'],
    ...['2020-01-01|1|200|34|-118', '2020-01-01|1|99|34|-118', '2020-01-01|1||34|-118', '2020-01-01|1|100|0|0'],
    ...['2022-01-01||100|34|-118', '|2|100|34.1|-118'],
  );
  const run = (params) => answer(firearmDistance, { crimes, stations }, params);
  for (const strategy of strategies) assert.equal(await run({ strategy }), ['2020,4.992,2', '2021,1.109,1']);
  assert.equal(await run({ by: 'division' }), ['NORTH,0,2', 'SOUTH,5.546,2']);
  assert.equal(await run({ station: 'nearest' }), ['2020,0.555,2', '2021,1.109,1', '2022,0,1']);
  assert.equal(await run({ station: 'nearest', by: 'division' }), ['NORTH,0.37,3', 'SOUTH,0.555,2']);
});

test('crime-nearest-station counts a report once, where it is closest', async () => {
  const crimes = records('report|lat|lon', '1|34.03|-118', '1|34.09|-118', '2|34.02|-118', '3|0|0', '|34|-118');
  assert.equal(await answer(nearestStation, { crimes, stations }), ['NORTH,1.109,1', 'SOUTH,2.218,1']);
  assert.equal(await answer(nearestStation, { crimes, stations }, { metric: 'degrees' }), [
    ...['NORTH,0.01,1', 'SOUTH,0.02,1'],
  ]);
});

test('stations in State Plane feet are refused', async () => {
  const inputs = { crimes: [], stations: records('division|precinct|lat|lon', 'HARBOR|5|1734000|6474000') };
  await rejects(answer(nearestStation, inputs), /State Plane feet/);
  await rejects(answer(firearmDistance, inputs), /State Plane feet/);
});

test('a crime whose coordinates lost their decimal marks is refused', async () => {
  for (const place of ['340141|-118.2978', '34.0141|-1182978'])
    await rejects(answer(nearestStation, { crimes: records('report|lat|lon', `1|${place}`), stations }), /is no place/);
});

/** The square degree whose western edge is at longitude `west`. */
function block(west, COMM, POP20) {
  const ring = [0, 1, 1, 0, 0].map((east, corner) => [west + east, [34, 34, 35, 35, 34][corner]]);
  return { geometry: { type: 'Polygon', coordinates: [ring] }, properties: { COMM, POP20 } };
}

test('crime-income-by-community lists the communities that have people, crimes and an income', async () => {
  const blocks = [
    ...[block(-10, ' Watts', 60), block(-9, 'WATTS', 40), block(-8, 'Venice', 10), block(-7, 'Empty', 0)],
    ...[block(-6, 'Quiet', 5), block(-5, 'Unpaid', 5), block(-4, ' ', 5)],
    { geometry: null, properties: { COMM: 'Watts', POP20: 1000 } },
  ];
  const crimes = records(
    'occurred|lat|lon',
    ...[-9.5, -9, -8.5, -7.5, -6.5, -4.5, -3.5, -20].map((lon) => `2020-01-01|34.5|${lon}`),
    ...['2021-12-31|34.5|-9.5', '2022-01-01|34.5|-9.5', '2019-12-31|34.5|-9.5', '2020-01-01|0|0', '|34.5|-9.5'],
  );
  const incomes = records(
    'communities|income',
    ...[
      'Los Angeles (Watts, Venice), Quiet|$30,000',
      'watts (north, south), Empty, Watts|$10,000',
      'Unpaid, Venice|---',
    ],
  );
  const inputs = { crimes, blocks, incomes };
  assert.equal(await answer(incomeByCommunity, inputs), ['VENICE,10,1,30000,0.05', 'WATTS,100,4,20000,0.02']);
  assert.equal(await answer(incomeByCommunity, inputs, { from: 2022, to: 2022 }), ['WATTS,100,1,20000,0.01']);
  await rejects(answer(incomeByCommunity, inputs, { from: 2023 }), /--from 2023 is later than --to 2021/);
});

/** Communities of one person each, whose incomes are $1, $2, $3…, with these numbers of crimes. */
async function correlations(counts: number[]) {
  const rows = await answer(incomeCorrelation, {
    blocks: counts.map((_, i) => block(-50 + i, `c${i}`, 1)),
    crimes: records('occurred|lat|lon', ...counts.flatMap((count, i) => repeat(count, `2020-01-01|34.5|${-49.5 + i}`))),
    incomes: counts.map((_, i) => ({ communities: `c${i}`, income: `$${i + 1}` })),
  });
  return rows.map((row) => row.replace(/-?\d\.\d+/, (r) => `${Number(Number(r).toFixed(3))}`));
}

test('crime-income-correlation pools the first ten and the last ten, each community once', async () => {
  assert.equal(await correlations([1, 3, 2]), ['all,3,0.5', 'extremes,3,0.5']);
  // On a straight line, but for the one in the middle.
  const counts = Array.from({ length: 21 }, (_, i) => (i === 10 ? 50 : 21 - i));
  assert.equal(await correlations(counts), ['all,21,-0.589', 'extremes,20,-1']);
});

test('crime-income-correlation is null where r is undefined', async () => {
  assert.equal(await correlations([2, 2, 2]), ['all,3,', 'extremes,3,']);
  assert.equal(await correlations([2]), ['all,1,', 'extremes,1,']);
  assert.equal(await correlations([0]), ['all,0,', 'extremes,0,']);
});

test.run();
