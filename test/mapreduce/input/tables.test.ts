import * as assert from 'node:assert/strict';
import { test } from 'uvu';
import { column, table } from '../../../mapreduce/api/inputs.js';
import { readSettings } from '../../../mapreduce/input/index.js';
import { read, recordsOf } from '../../support/read-input.js';

const columns = { name: column.text(), pay: column.number('Monthly Pay', 'salary') };
const named = table(columns);
const ordered = table(columns, { header: false });
const staff = [
  { name: 'Ann', pay: 1.5 },
  { name: 'Bob', pay: 2 },
];

const LAYOUTS = {
  commas: 'name,monthly pay\nAnn,1.5\nBob,2\n',
  'semicolons and decimal commas': 'name;monthly pay\nAnn;1,5\nBob;2\n',
  tabs: 'name\tmonthly pay\nAnn\t1.5\nBob\t2\n',
  bars: 'name|monthly pay\nAnn|1.5\nBob|2\n',
  'a sep= line': 'sep=^\r\nname^monthly pay\r\nAnn^1.5\r\nBob^2\r\n',
  titles: 'Staff, by pay\nPrinted today;\n\nname;monthly pay\nAnn;1,5\nBob;2\n',
  'blank rows': '\n \nname,monthly pay\n,\nAnn,1.5\n\n"",""\n , \nBob,2\n\n\n',
  'a trailing separator': 'name,monthly pay,\nAnn,1.5,\nBob,2,\n',
  'one on the header only': 'name,monthly pay,\nAnn,1.5\nBob,2',
  'one on the rows only': 'name,monthly pay\nAnn,1.5,\nBob,2,',
  'quotes and spaces': '"name" , "monthly pay"\n Ann , "1.5"\n"Bob" ,\t2\n',
  'other spellings of names': ' NAME ,Monthly_PAY\nAnn,1.5\nBob,2\n',
  'a second name, in another order': 'salary,name\n1.5,Ann\n2,Bob\n',
  'blank names and extra columns': ',name,,note,salary\n0,Ann,,"a;b;c",1.5\n1,Bob,x,12" pipe,2\n',
};

for (const [name, content] of Object.entries(LAYOUTS)) {
  test(`a table with ${name}`, async () => assert.deepEqual(await recordsOf(named, content), staff));
}

test('a file with only a header, or nothing, has no records', async () => {
  for (const content of ['', '\n\n', '\ufeff', 'name,salary', 'name;salary\r\n']) {
    for (const spec of [named, ordered, table()]) assert.deepEqual(await recordsOf(spec, content), []);
  }
  assert.deepEqual((await read(table(), 'a,b\n')).columns, ['a', 'b']);
});

test('a repeated name means its first column, with a warning', async () => {
  const { records, warnings } = await read(named, 'name,salary,Name\nAnn,1.5,x\nBob,2,y\n');
  assert.deepEqual(records, staff);
  assert.deepEqual(warnings, ['the column "name" appears more than once, and the first is used']);
});

test('table() keeps every column, in order and untouched', async () => {
  const { columns, records } = await read(table(), 'id,2020,__proto__,,id\n 007 ,1.50,x,NA,\n');
  assert.deepEqual(columns, ['id', '2020', '__proto__', '_c3', 'id_2']);
  assert.deepEqual(
    columns.map((name) => Object.getOwnPropertyDescriptor(records[0], name).value),
    [' 007 ', '1.50', 'x', 'NA', null],
  );
});

test('table() says so when it takes the first row for data, or skips a title', async () => {
  const headerless = await read(table(), '1,Ann\n2,Bob\n');
  assert.deepEqual(headerless.records[0], { _c0: '1', _c1: 'Ann' });
  assert.match(headerless.warnings[0], /read\.header=true/);
  assert.deepEqual(await recordsOf(table(), '1,Ann\n2,Bob\n', { header: true }), [{ 1: '2', Ann: 'Bob' }]);

  const titled = await read(table(), 'Staff,\n,\nid,name\n1,Ann\n');
  assert.deepEqual(titled.records, [{ id: '1', name: 'Ann' }]);
  assert.match(titled.warnings[0], /header is taken to be on line 3/);
});

test('columns in order skip a first row only if it is plainly a header', async () => {
  for (const top of ['', 'name,salary\n', 'who,how much\n', '_c0,_c1\n']) {
    assert.deepEqual(await recordsOf(ordered, `${top}Ann,1.5\nBob,2\n`), staff);
  }
  assert.deepEqual(await recordsOf(ordered, 'salary,name\n1.5,Ann\n2,Bob\n'), staff);
  assert.deepEqual(await recordsOf(ordered, 'Ann,NA\nBob,2\n'), [{ name: 'Ann', pay: null }, staff[1]]);
  assert.match((await read(ordered, 'who,how much\nAnn,1.5\n')).warnings[0], /line 1, "who,how much", is skipped/);
  assert.deepEqual(await recordsOf(named, 'Ann,1.5\nBob,2\n', { header: false }), staff);
});

test('a name such as _c2 passes over columns, in CSV and JSON Lines', async () => {
  const spec = table({ name: column.text('_c2'), pay: column.number() }, { header: false });
  for (const top of ['', 'a,b,who,how much\n', '_c0,_c1,_c2,_c3\n']) {
    assert.deepEqual(await recordsOf(spec, `${top}x,y,Ann,1.5\nx,y,Bob,2\n`), staff);
  }
  assert.deepEqual(await recordsOf(spec, '{"_c0":0,"_c1":0,"_c2":"Ann","_c3":1.5}'), [staff[0]]);
  await assert.rejects(read(spec, 'x,y,Ann\n'), /3 cells, but the job reads 4 columns/);
});

test('a missing column is reported with the nearest names, or with the setting that may help', async () => {
  const refused = (content, message) => assert.rejects(read(named, content), { code: 'BAD_INPUT', message });
  await refused('name,montly pay,age\n', 'no column "Monthly Pay". Nearest: "montly pay".');
  await refused('Ann,1.5\nBob,2\n', /It has "Ann", "1.5"\. If it has no header, set -D read.header=false/);
  await refused('name:salary\nAnn:1.5\n', /set -D read.separator/);
  assert.deepEqual(await recordsOf(named, 'name:salary\nAnn:1.5\nBob:2', { separator: ':' }), staff);
});

test('a row of the wrong shape is a bad record', async () => {
  const { records, problems } = await read(named, 'name,salary\nAnn,1.5\nEve\nEve,1,5\n"Eve"s,3\nBob,2\n');
  assert.deepEqual(records, staff);
  assert.deepEqual(problems, [
    '3: the row has 1 cell, but the table has 2 columns: it ends at "Eve"',
    '4: the row has 3 cells, but the table has 2 columns: "5" is left over',
    '5: a cell goes on after its closing quote. Inside a quoted cell, write a quote as ""',
  ]);
});

test('a value in a message is short, and cannot steer a terminal', async () => {
  const { problems } = await read(named, `name,salary\nAnn,"\x1b[2J\n${'x'.repeat(500)}"\n`);
  assert.deepEqual(problems, [`2: column "salary": "\\x1b[2J\\n${'x'.repeat(75)}…" is not a number`]);
});

test('the description tells what was found out', async () => {
  const spec = table({ ...columns, day: column.dateTime() });
  const { description } = await read(spec, 'Staff\nname;salary;day\nZoë;1,5;13/01/2020\n');
  assert.equal(
    description,
    'CSV, UTF-8, separated by ";", header on line 2, day first in "day", decimal comma in "salary"',
  );
});

test('a setting for one input wins over that for all, and a wrong one is refused', () => {
  const settings = { 'read.old-crimes.dates': 'DMY', 'read.dates': 'mdy', 'read.separator': '\\t', other: 'x' };
  assert.deepEqual(readSettings(settings, 'oldCrimes'), { dates: 'dmy', separator: '\t' });
  assert.deepEqual(readSettings(settings, 'stations'), { dates: 'mdy', separator: '\t' });
  assert.throws(() => readSettings({ 'read.seperator': ';' }, 'input'), /Did you mean read.separator\?/);
  assert.throws(() => readSettings({ 'read.header': 'yes' }, 'input'), /takes true or false, not "yes"/);
});

test("pandas' column numbers and index are no data, and a warning says so", async () => {
  const forms = [
    '0,1\nAnn,1.5\nBob,2\n',
    ',0,1\n0,Ann,1.5\n1,Bob,2\n',
    ',who,wage\n7,Ann,1.5\n3,Bob,2\n',
    '"","who","wage"\n"1","Ann",1.5\n"2","Bob",2\n',
  ];
  for (const content of forms) {
    assert.deepEqual(await recordsOf(ordered, content), staff, content);
    assert.match((await read(ordered, content)).warnings[0], /is skipped as a header/);
  }
  const edges = table({ from: column.integer(), to: column.integer() }, { header: false });
  assert.equal((await recordsOf(edges, '0,1\n0,2\n1,2\n')).length, 3);
  assert.deepEqual((await recordsOf(ordered, ',1.5,x\nBob,2,y\nCy,3,z\n'))[0], { name: null, pay: 1.5 });
});

test('each doubtful choice of header or position has its warning', async () => {
  const doubts = [
    [table(), '1,2\n1,3\n2,3\n', {}, /"1,2", is taken as the header/],
    [table(), '{"a":{"0":1,"1":2},"b":{"0":3,"1":4}}', {}, /orient='records'/],
    [ordered, 'who,age,salary\nAnn,30,1.5\nBob,40,2\n', {}, /"salary" is read from "age"/],
    [ordered, '{"who":"Ann","age":30,"salary":1.5}\n', {}, /"salary" is read from "age"/],
    [named, 'Ann,30,1.5\n', { header: false }, /3 columns and no header.*"Monthly Pay" from column 2/],
  ];
  for (const [spec, content, settings, warning] of doubts) {
    assert.match((await read(spec, content, { settings })).warnings.join('\n'), warning);
  }
});

test.run();
