import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { calfSuite } from '../../support/calf.js';

const { test, calf } = calfSuite('calf init');

test('the job and its test run at once', async () => {
  assert.match(await calf.ok('init', 'shop'), 'calf run shop.ts --sales file:sales.csv');
  const result = await calf.ok('run', 'shop/shop.ts', '--sales', 'file:shop/sales.csv', '--runner', 'inline');
  assert.is(result, 'product,revenue\ncoffee,24.5\n"soup, with bread",12.5\ntea,9\ncake,4.5\n');
  assert.match(await calf.ok('test', 'shop/shop.test.ts'), /pass 2\n.*fail 0/);
});

test('calf test fails with a broken job, and names its line', async () => {
  const code = readFileSync(join(calf.folder, 'shop/shop.ts'), 'utf8');
  calf.write('shop/shop.ts', code.replace('quantity * price', 'price.of.it'));
  const line = code.split('\n').findIndex((text) => text.includes('quantity * price')) + 1;
  const { status, stdout } = await calf.attempt('test', 'shop/shop.test.ts');
  assert.is(status, 1);
  assert.match(stdout, `shop.ts:${line}:`);
});

test('nothing is overwritten, and a name must be fit for a job', async () => {
  assert.match(await calf.fails('init', 'shop'), 'exists already');
  assert.match(readFileSync(join(calf.folder, 'shop/shop.ts'), 'utf8'), 'price.of.it');
  assert.match(await calf.fails('init', "it's"), 'cannot name a job');
  assert.match(await calf.fails('test'), 'no *.test.ts');
});

test.run();
