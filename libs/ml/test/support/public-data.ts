import { readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { sharedFile } from '../../../../test/support/shared-data.js';

export async function readCsv(path) {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  const result = await connection.runAndReadAll("SELECT * FROM read_csv($1, nullstr = ['', 'NA'])", [
    sharedFile(path),
  ]);
  connection.closeSync();
  instance.closeSync();
  return Object.fromEntries(
    Object.entries(result.getColumnsObjectJS()).map(([name, values]) => [
      name,
      Array.from(values, (value) => (typeof value === 'bigint' ? Number(value) : value)),
    ]),
  );
}

/** The rows of a NIST reference file, y first, and its certified values. */
export function readNist(name) {
  const lines = readFileSync(sharedFile(`nist/${name}.dat`), 'utf8').split('\n');
  const fieldsOf = (line) => line.trim().split(/\s+/);
  const certified = lines.filter((line) => /^\s+B\d+\s/.test(line)).map(fieldsOf);
  return {
    rows: lines
      .slice(60)
      .filter((line) => line.trim())
      .map((line) => fieldsOf(line).map(Number)),
    estimates: certified.map((fields) => Number(fields[1])),
    stdErrors: certified.map((fields) => Number(fields[2])),
  };
}
