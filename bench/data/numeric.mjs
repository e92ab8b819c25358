// Generated Parquet tables of numbers, for the models.
import { DuckDBInstance } from '@duckdb/node-api';
import { cached } from './files.mjs';

export const FEATURES = Array.from({ length: 28 }, (_unused, index) => `x${index}`);
const HELD_OUT_ROWS = 50_000;
const FIRST_HELD_OUT_ROW = 1e12;
const RANDOM_NUMBERS_PER_ROW = 128;

// Each random number is a hash of the row's number `i` and a slot within the row, so the thread count does not matter.
const uniform = (slot, of = 'i') =>
  `((hash(${of} * ${RANDOM_NUMBERS_PER_ROW} + ${slot}) >> 11) + 0.5e0) / ${2 ** 53}`;
const normal = (slot, of) =>
  `sqrt(-2 * ln(${uniform(2 * slot, of)})) * cos(2 * pi() * ${uniform(2 * slot + 1, of)})`;
const features = (valueAt, count = FEATURES.length) =>
  FEATURES.slice(0, count)
    .map((name, at) => `${valueAt(at)} AS ${name}`)
    .join(', ');
const centre = (at, clusterCount) =>
  uniform(at, `(-1 - CAST(floor(${uniform(100)} * ${clusterCount}) AS BIGINT))`);

const LINEAR = FEATURES.slice(0, 20)
  .map((name, at) => `${(-1) ** at / (2 + at / 2)} * ${name}`)
  .join(' + ');
const SIGNAL = `${LINEAR} + 0.8 * x0 * x1 + sin(2 * x2) + 0.6 * (abs(x3) - 0.8) + if(x4 > 0.5, x5, 0)`;

const TABLES = {
  /** A number and a class that follow the features, partly in ways that only trees find. */
  labelled: (rows) => `
    SELECT * EXCLUDE (i), ${SIGNAL} + ${normal(40)} AS amount,
      CAST(${uniform(100)} < 1 / (1 + exp(-(${SIGNAL}))) AS BIGINT) AS label
    FROM (SELECT i, ${features((at) => normal(at))} FROM ${rows})`,
  /** Eight clusters that overlap. */
  clusters: (rows) => `SELECT ${features((at) => `${normal(at)} + 2.5 * ${centre(at, 8)}`)} FROM ${rows}`,
  /** One row in twenty is spread wider, and has the label 1. */
  anomalies: (rows) => `
    SELECT ${features((at) => `${normal(at)} * (1 + 0.5 * label)`)}, label
    FROM (SELECT i, CAST(${uniform(100)} < 0.05 AS BIGINT) AS label FROM ${rows})`,
  /** 24 columns of noise. */
  plain: (rows) => `SELECT ${features((at) => `round(${normal(at)}, 4)`, 24)} FROM ${rows}`,
  /** Twenty clouds in three dimensions. */
  points: (rows) => `SELECT ${features((at) => `${normal(at)} + 40 * ${centre(at, 20)}`, 3)} FROM ${rows}`,
};

export const numericFile = (table, rows) => write(`${table}-${rows}`, table, 0, rows);

/** Other rows of the same kind, on which models are evaluated. */
export const heldOutFile = (table) => write(`${table}-held-out`, table, FIRST_HELD_OUT_ROW, HELD_OUT_ROWS);

function write(name, table, first, count) {
  return cached(`${name}.parquet`, (path) =>
    query(
      `COPY (${TABLES[table](`range(${first}, ${first + count}) rows(i)`)}) TO '${path}' (FORMAT parquet)`,
    ),
  );
}

export const readColumn = async (path, name) =>
  (await query(`SELECT ${name} FROM '${path}'`)).map(([value]) => Number(value));

async function query(sql) {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  try {
    return (await connection.runAndReadAll(sql)).getRows();
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}
