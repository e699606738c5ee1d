// DuckDB as a command. Plain JavaScript, so that no compiler's start-up is counted against it.
//   node run.mjs SQL [RUNS]   prints the seconds that the last run took
import { availableParallelism } from 'node:os';
import { DuckDBInstance } from '@duckdb/node-api';

const [sql, runs = '1'] = process.argv.slice(2);
const instance = await DuckDBInstance.create(':memory:', { threads: `${availableParallelism()}` });
const connection = await instance.connect();
let started;
for (let run = 0; run < Number(runs); run++) {
  started = performance.now();
  await connection.run(sql);
}
console.log((performance.now() - started) / 1000);
