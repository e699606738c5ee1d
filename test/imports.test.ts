import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const layers = ['dfs', 'mapreduce', 'jobs', 'cluster'];

const sources = (layer) =>
  readdirSync(layer, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => join(layer, name))
    .map((path) => ({ path, code: readFileSync(path, 'utf8') }));

/** Each import of a layer, with the top folder that it leads to, or else the package's name. */
const imports = (layer) =>
  sources(layer).flatMap(({ path, code }) =>
    [...code.matchAll(/(?:^(?:import|export|\}) (?:[^'\n]*from )?|\bimport\()'([^']+)'/gm)].map(([, name]) => ({
      path,
      target: name.startsWith('.') ? join(dirname(path), name).split('/')[0] : name,
    })),
  );

test('imports point one way: cluster, jobs, mapreduce, dfs', () => {
  assert.ok(imports('cluster').some(({ target }) => target === 'dfs'));
  for (const [height, layer] of layers.entries()) {
    const above = [...layers.slice(height + 1), 'scripts', 'test'];
    assert.equal(
      imports(layer).filter(({ target }) => above.includes(target)),
      [],
    );
  }
});

test('catalog jobs import only what users can', () => {
  assert.equal(
    imports('jobs').filter(({ target }) => target !== 'calf' && target !== 'jobs'),
    [],
  );
});

test('dfs and mapreduce know no socket, child process or wall clock', () => {
  for (const layer of ['dfs', 'mapreduce']) {
    const outside = /^(node:)?(net|https?|tls|dgram|child_process|worker_threads|timers)\b/;
    assert.equal(
      imports(layer).filter(({ target }) => outside.test(target)),
      [],
    );
    const clock = /Date\.now\(|new Date\(\)|performance\.now\(|\bset(Timeout|Interval)\(/;
    assert.equal(
      sources(layer)
        .filter(({ code }) => clock.test(code))
        .map(({ path }) => path),
      [],
    );
  }
});

test.run();
