// A program written against a release keeps working. surface.txt lists all that a program can name, a line each.
// A line may be added to it, and never taken away.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { commands } from '../../cluster/cli/commands.js';
import { verbs } from '../../cluster/cli/shell/verb-list.js';
import { NodeFs } from '../../cluster/client/fs/node-fs.js';
import { flagsOfJob } from '../../cluster/client/submit/flags.js';
import { SETTINGS } from '../../cluster/client/submit/options.js';
import { Home } from '../../cluster/home/home.js';
import { viewerRoutes } from '../../cluster/web/viewer/routes.js';
import { OPERATIONS } from '../../cluster/web/webhdfs/routes.js';
import { catalog } from '../../jobs/index.js';
import { calfSuite } from '../support/calf.js';

const { test, calf } = calfSuite('the public surface');
const read = (path) => readFileSync(path, 'utf8');
const matches = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);
const under = (heading, names) => names.map((name) => `${heading} ${name}`);

async function modules() {
  const [api, testing, client] = await Promise.all(
    ['index', 'testing', 'client'].map((name) => import(`../../dist/${name}.js`)),
  );
  const types = read('mapreduce/index.ts').replace(/export type \{(.*?)\}/gs, (_, names) =>
    names.replace(/\w+/g, 'type $&'),
  );
  const publicMembers = (path) =>
    matches(read(path), /^ {2}(?:readonly |async |static |get )*(?!private|constructor|declare)(\w+)\??[(<:]/gm);
  return [
    ...under('calf exports', [...Object.keys(api), ...matches(types, /(type \w+)/g)]),
    ...['column', 'param'].flatMap((name) => Object.keys(api[name]).map((member) => `calf exports ${name}.${member}`)),
    ...under(
      'calf DateTime has',
      ['parse', 'fromSeconds'].filter((name) => name in api.DateTime),
    ),
    ...under(
      'calf PackedRow has',
      ['of', 'concat', 'columns', 'get', 'cells', 'toJSON'].filter(
        (name) => name in api.PackedRow || name in api.PackedRow.of([], {}),
      ),
    ),
    ...under('calf DateTime has', Object.getOwnPropertyNames(api.DateTime.prototype)),
    ...under('calf steps have', publicMembers('mapreduce/api/dataset.ts')),
    ...under('calf/testing exports', Object.keys(testing)),
    ...under('calf/client exports', Object.keys(client)),
    ...under('calf/client has', Object.keys(await client.connect({ home: calf.home }))),
    ...under(
      'calf/client fs has',
      publicMembers('cluster/client/fs/node-fs.ts').filter((name) => name in NodeFs.prototype),
    ),
  ];
}

async function commandLine() {
  const lines = [];
  const subcommands = [
    'job list',
    'job status',
    'job logs',
    'job wait',
    'job kill',
    'job trace',
    'cluster start',
    'cluster stop',
    'cluster status',
  ];
  for (const command of [...Object.keys(commands), ...subcommands].filter((name) => !/^d?fs$/.test(name))) {
    const help = await calf.ok(...command.split(' '), '--help');
    assert.ok(help.includes(`calf ${command}`), command);
    lines.push(`command ${command}`, ...under(`command ${command}`, matches(help, /^ +(--?[a-zA-Z][\w-]*)/gm)));
  }
  for (const [verb, { flags = [] }] of Object.entries(verbs)) {
    lines.push(`command dfs -${verb}`, ...flags.map((flag) => `command dfs -${verb} -${flag}`));
  }
  for (const job of catalog.flatMap(({ jobs }) => jobs)) {
    for (const [flag, { choices = [] }] of Object.entries(flagsOfJob(job))) {
      lines.push(`job ${job.name} --${flag}`, ...under(`job ${job.name} --${flag}`, choices));
    }
  }
  return [...lines, ...under('setting', SETTINGS)];
}

function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [path];
  return Object.entries(value).flatMap(([name, field]) => fieldsOf(field, `${path}.${name}`));
}

async function json() {
  await calf.ok('dfs', '-put', calf.write('words.txt', 'a b a\n'));
  // On a busy machine a backup attempt could bring fields and counters of its own.
  const calm = ['map', 'reduce'].flatMap((type) => ['-D', `mapreduce.${type}.speculative=false`]);
  await calf.ok('run', 'wordcount', '--input', 'words.txt', '--output', 'out', ...calm);
  const lines = [];
  for (const command of ['cluster status', 'job list', 'job status last']) {
    const fields = fieldsOf(await calf.json(...command.split(' ')));
    lines.push(
      ...under(
        `json ${command}`,
        fields.filter((field) => !/\]\.counters\./.test(field)),
      ),
    );
  }
  return lines;
}

function routes() {
  const viewer = viewerRoutes(new Home(calf.home), undefined).routes.map(({ method, path }) => `${method} ${path}`);
  return [...under('route', viewer), ...under('webhdfs', Object.keys(OPERATIONS))];
}

test('nothing that was promised is gone, and nothing is promised unnoticed', async () => {
  const offered = new Set([...(await modules()), ...(await commandLine()), ...(await json()), ...routes()]);
  const promised = new Set(read('test/promises/surface.txt').split('\n').filter(Boolean));
  const gone = [...promised].filter((line) => !offered.has(line));
  const added = [...offered].filter((line) => !promised.has(line));
  assert.ok(gone.length === 0, `Programs may rely on these:\n${gone.join('\n')}\n`);
  assert.ok(added.length === 0, `If these are to be kept for ever, add them to surface.txt:\n${added.join('\n')}\n`);
});

test.run();
