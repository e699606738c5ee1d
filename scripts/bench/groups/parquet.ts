import { join } from 'node:path';
import { type Answer, compareAnswers } from '../answers.js';
import type { Bench } from '../bench.js';
import { duckdbContender, runSql } from '../duckdb/index.js';
import { calfArguments, calfContender, dayparts, type Query } from '../queries.js';
import type { Group, Workload } from '../workload.js';

const PREPARED = '/prepared';

const convert: Query = { job: 'convert', flags: '--input @crimes.csv --format parquet', large: 'rows' };
const prepare: Query = { job: 'crime-prepare', flags: '--crimes @crimes.csv --format parquet', large: 'rows' };
const topMonths: Query = { job: 'crime-top-months', flags: '--crimes @crimes.csv' };

export const parquet: Group = {
  name: 'parquet',
  title: 'Parquet',
  method:
    "The crimes are written to local files, beside DuckDB's `COPY`. The queries read the stored output of " +
    '`crime-prepare`, beside the same query on the CSV.',
  workloads: [writing(convert, 1.3), writing(prepare, 3), reading(dayparts), reading(topMonths)],
};

function writing(query: Query, atMost: number): Workload {
  return {
    name: query.job,
    title: `\`${query.job}\` to Parquet`,
    atMost,
    async measure(bench) {
      const [ours, theirs] = [await calfContender(bench, query), duckdbContender(bench, query)];
      const [calf, peer] = await bench.inTurn(ours.run, theirs.run);
      const ourCells = await fingerprint(bench, join(ours.answer.path, 'part-*'), 'ours');
      await compareAnswers('rows', ourCells, await fingerprint(bench, theirs.answer.path, 'theirs'));
      return { calf, peer, peerName: 'DuckDB' };
    },
  };
}

/** The count of the rows in some Parquet files, and a checksum of their cells as text. */
async function fingerprint(bench: Bench, files: string, name: string): Promise<Answer> {
  const path = bench.scratch(name);
  const checksum = "'checksum ' || sum(hash(*COLUMNS(*)))";
  const cells = `SELECT coalesce(COLUMNS(*)::TEXT, '') FROM read_parquet($$${files}$$)`;
  await runSql(bench, `COPY (SELECT count(*), ${checksum} FROM (${cells})) TO $$${path}$$ (FORMAT csv)`);
  return { path, header: true };
}

let prepared: Promise<unknown> | undefined;

function reading(query: Query): Workload {
  return {
    name: `${query.job}-parquet`,
    title: `\`${query.job}\` on Parquet`,
    atMost: 1,
    async measure(bench) {
      prepared ??= storePrepared(bench);
      await prepared;
      const onParquet = await calfContender(bench, { ...query, flags: `--crimes ${PREPARED}` });
      const onCsv = await calfContender(bench, query);
      const [calf, peer] = await bench.inTurn(onParquet.run, onCsv.run);
      await compareAnswers('rows', onParquet.answer, onCsv.answer);
      return { calf, peer, peerName: 'calf on the CSV' };
    },
  };
}

async function storePrepared(bench: Bench): Promise<void> {
  await bench.calf(...(await calfArguments(bench, prepare)), '--output', PREPARED, '--overwrite');
  bench.afterGroup(() => bench.calf('dfs', '-rm', '-r', '-skipTrash', PREPARED));
}
