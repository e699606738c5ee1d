import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';

let connection: DuckDBConnection | undefined;

/** The rows of a query as arrays, with what JSON cannot hold as text. */
export async function duckdb(sql: string) {
  connection ??= await (await DuckDBInstance.create(':memory:', { threads: '1' })).connect();
  return (await connection.runAndReadAll(sql)).getRowsJson();
}
