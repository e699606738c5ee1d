import * as assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { calfSuite } from '../../support/calf.js';

const { test, calf } = calfSuite('inputs on the command line');

calf.write(
  'read.ts',
  `import { column, job, table } from 'calf';
   const input = table({ name: column.text(), paid: column.number(), day: column.dateTime() });
   export default job({ name: 'read', inputs: { input }, steps: ({ input }) => input });`,
);
const run = (input, ...flags) => ['run', 'read.ts', '--runner', 'inline', '--input', `file:${input}`, ...flags];

test('the files of one input may differ in every way', async () => {
  calf.write('mixed/1.csv', 'name,paid,day\nAnn,1.5,01/13/2020\n');
  calf.write('mixed/2.txt', Buffer.from('Payments\r\nDAY;Name;Paid\r\n13.1.20;Zoë;2,5\r\n', 'latin1'));
  calf.write('mixed/3.gz', gzipSync('{"paid":3.5,"name":"Bob","day":"2020-01-13"}'));
  calf.write('mixed/4.csv', '');
  const rows = ['Ann,1.5', 'Zoë,2.5', 'Bob,3.5'].map((row) => `${row},2020-01-13 00:00:00\n`);
  assert.equal(await calf.ok(...run('mixed')), `name,paid,day\n${rows.join('')}`);
  assert.match(
    await calf.ok(...run('mixed/2.txt', '--explain')),
    /windows-1252, separated by ";", header on line 2, day first/,
  );
});

test('a code page that shows late in a file gets its warning too', async () => {
  calf.write('late.csv', Buffer.from(`name,paid,day\n${'Ann,1,\n'.repeat(20_000)}Zoë,2,\n`, 'latin1'));
  const { stdout, stderr } = await calf.attempt(...run('late.csv'));
  assert.ok(stdout.endsWith('Zoë,2,\n'));
  assert.match(stderr, /warning: .*late\.csv: it is not UTF-8, and is read as windows-1252, which gives "Zoë"/);
});

test('a bad record fails the job, or is skipped and shown', async () => {
  calf.write('bad.csv', 'name,paid,day\nAnn,seven,\nBob,8,\n');
  assert.match(await calf.fails(...run('bad.csv')), /bad\.csv\D+2\b.*column "paid": "seven" is not a number/s);
  const { stdout, stderr } = await calf.attempt(...run('bad.csv', '--skip-bad-records'));
  assert.equal(stdout, 'name,paid,day\nBob,8,\n');
  assert.match(stderr, /bad\.csv\D+2\b.*"seven"/s);
});

test('an ambiguous date is never skipped, and the setting that the error names settles it', async () => {
  calf.write('dates.csv', 'name,paid,day\nAnn,1,01/02/2020\n');
  assert.match(await calf.fails(...run('dates.csv', '--skip-bad-records')), /dates\.csv.*-D read\.dates=dmy/s);
  assert.match(await calf.ok(...run('dates.csv', '-D', 'read.dates=dmy')), /2020-02-01/);
});

test.run();
