import { test } from 'uvu';
import * as assert from 'uvu/assert';
import averageByBerth from '../../jobs/parking/parking-average-by-berth.js';
import averageBySection from '../../jobs/parking/parking-average-by-section.js';
import berths from '../../jobs/parking/parking-berths.js';
import berthsPerSection from '../../jobs/parking/parking-berths-per-section.js';
import hourlyUsage from '../../jobs/parking/parking-hourly-usage.js';
import { answer, records } from './support.js';

const parking = records(
  'berth|section|region|arrived|left',
  '10|Oak|r|2018-09-01 23:00:00|2018-09-02 00:00:00',
  '10|Duplicate|r|2018-09-01 23:00:00|2018-09-02 00:00:00',
  '9|Oak|r|2018-09-01 23:10:00|2018-09-01 23:10:10',
  '9|Oak|r|2018-09-01 23:59:56|2018-09-02 00:00:01',
  '11|Oak|r|2018-09-03 08:00:00|2018-09-03 08:00:07',
  '20|Elm|r|2018-09-01 23:30:00|2018-09-01 23:30:08',
  '30|Backwards|r|2018-09-01 12:00:00|2018-09-01 11:00:00',
  '31|Instant|r|2018-09-01 12:00:00|2018-09-01 12:00:00',
  '32|No region||2018-09-01 11:00:00|2018-09-01 12:00:00',
  '33||r|2018-09-01 11:00:00|2018-09-01 12:00:00',
);

test('parking-berths orders berths as numbers, without duplicates and invalid rows', async () => {
  assert.equal(await answer(berths, { parking }), ['9,Oak', '10,Oak', '11,Oak', '20,Elm']);
});

test('parking-berths-per-section counts a berth once', async () => {
  assert.equal(await answer(berthsPerSection, { parking }), ['Elm,1', 'Oak,3']);
});

test('averages are cut to whole seconds before they are ordered', async () => {
  assert.equal(await answer(averageBySection, { parking }), ['Elm,8', 'Oak,905']);
  assert.equal(await answer(averageByBerth, { parking }), ['10,3600', '20,8', '9,7', '11,7']);
});

test('parking-hourly-usage counts a berth once an hour, and not in the hour at whose start it is left', async () => {
  assert.equal(await answer(hourlyUsage, { parking }), [
    '2018-09-01 23:00:00,2018-09-02 00:00:00,Elm,1,100',
    '2018-09-01 23:00:00,2018-09-02 00:00:00,Oak,2,66.7',
    '2018-09-02 00:00:00,2018-09-02 01:00:00,Oak,1,33.3',
    '2018-09-03 08:00:00,2018-09-03 09:00:00,Oak,1,33.3',
  ]);
});

test('parking-hourly-usage copes with overlapping stays, and with a berth in two sections', async () => {
  const parking = records(
    'berth|section|region|arrived|left',
    '1|Oak|r|2018-09-01 02:10|2018-09-01 03:20',
    '1|Oak|r|2018-09-01 00:30|2018-09-01 02:30',
    '1|Oak|r|2018-09-01 01:10|2018-09-01 01:20',
    '1|Elm|r|2018-09-01 01:15|2018-09-01 01:25',
  );
  const rows = (await answer(hourlyUsage, { parking })).map((row) => row.slice(11, 13) + row.slice(39));
  assert.equal(rows, ['00,Oak,1,100', '01,Elm,1,100', '01,Oak,1,100', '02,Oak,1,100', '03,Oak,1,100']);
});

test.run();
