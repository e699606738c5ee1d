import { test } from 'uvu';
import * as assert from 'uvu/assert';
import durationByHour from '../../jobs/taxi/taxi-duration-by-hour.js';
import fastestTrips from '../../jobs/taxi/taxi-fastest-trips.js';
import { answer, records, rejects, strategies } from './support.js';

test('taxi-duration-by-hour averages all trips, even those that take no time', async () => {
  const trips = records(
    'id|start|finish',
    ...['a|2015-03-01 23:50|2015-03-02 00:05', 'b|2015-03-09 23:00|2015-03-09 23:00'],
    ...['|2015-03-01 09:00:00|2015-03-01 09:00:30', 'd|2015-03-01 09:00|'],
  );
  assert.equal(await answer(durationByHour, { trips }), ['9,0.5', '23,7.5']);
});

// A degree of latitude is 111.195 km.
const trips = records(
  'id|start|finish|startLon|startLat|finishLon|finishLat',
  'slow|2015-03-11 00:00|2015-03-11 02:00|-74|40|-74|41',
  't9|2015-03-12 00:00|2015-03-12 01:00|-74|40|-74|41',
  't10|2015-03-12 00:00|2015-03-12 01:00|-74|40|-74|41',
  'early|2015-03-10 23:59|2015-03-11 00:29|-74|40|-74|41',
  'instant|2015-03-12 00:00|2015-03-12 00:00|-74|40|-74|41',
  'zero|2015-03-12 00:00|2015-03-12 01:00|-74|40|0|41',
  'empty|2015-03-12 00:00|2015-03-12 01:00|-74||-74|41',
);
const vendors = records('trip|vendor', 't9|v1', 'slow|v2', 'instant|v1', '|v2');
const fastest = async (params) =>
  (await answer(fastestTrips, { trips, vendors }, params)).map((row) => row.replace(/(\.\d\d)\d+/, '$1'));

test('taxi-fastest-trips breaks ties by id as text, and keeps a trip with no vendor', async () => {
  for (const strategy of strategies) {
    assert.equal(await fastest({ strategy }), ['t10,111.19,', 't9,111.19,v1', 'slow,55.59,v2']);
  }
});

test('taxi-fastest-trips takes another day and limit', async () => {
  assert.equal(await fastest({ after: '2015-03-09', limit: 1 }), ['early,222.38,']);
  await rejects(fastest({ after: 'March' }), /"March" is not a date/);
});

test.run();
