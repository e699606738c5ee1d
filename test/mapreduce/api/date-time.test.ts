import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DateTime } from '../../../mapreduce/api/date-time.js';

test('agrees with Date in UTC, from year 1 to 9999', () => {
  const seconds = fc.integer({ min: -62135596800, max: 253402300799 });
  const agrees = (value) => {
    const text = new Date(value * 1000).toISOString().slice(0, 19).replace('T', ' ');
    assert.is(`${DateTime.fromSeconds(value)}`, text);
    assert.is(DateTime.parse(text).seconds, value);
  };
  fc.assert(fc.property(seconds, agrees), { seed: 1, numRuns: 20_000 });
});

test('refuses a day that does not exist', () => {
  assert.is(DateTime.parse('2000-02-29').day, 29);
  for (const text of ['1900-02-29', '2020-04-31', '2020-12-32', '2020-13-01', '2020-01-01 24:00', 'soon']) {
    assert.throws(() => DateTime.parse(text), /is not a date/);
  }
});

test.run();
