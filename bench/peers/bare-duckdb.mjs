// The DuckDB that Assay uses, with its default settings and plain SQL. harness/peers.mjs has the protocol.
import { createInterface } from 'node:readline';
import { DuckDBInstance } from '@duckdb/node-api';

const { csv, described, scratch, cores } = JSON.parse(process.argv[3]);
const instance = await DuckDBInstance.create(':memory:', { threads: String(cores), temp_directory: scratch });
const connection = await instance.connect();
const rows = async (sql) => (await connection.runAndReadAll(sql)).getRowsJS();
const [raw, typed] = ['raw', 'typed'].map((name) => `'${scratch}/${name}.parquet'`);

const split = (pattern, convert = 'part') =>
  `list_transform(string_split(COLUMNS('^segments.*(${pattern})$'), '||'), lambda part: ${convert})`;
const durationPart = (name, seconds) => `coalesce(TRY_CAST(duration.${name} AS BIGINT), 0) * ${seconds}`;
const FARES = 'avg(baseFare), avg(totalFare), count(*)';

/** Each does the timed work, and returns a function that gives its output. */
const WORK = {
  async ingest() {
    const [[count]] = await rows(`COPY (FROM read_csv('${csv}')) TO ${raw}`);
    return () => count;
  },

  async flights() {
    await WORK.ingest();
    const description = await rows(`
      SELECT column_name, CAST(avg AS DOUBLE), CAST(std AS DOUBLE), TRY_CAST(min AS DOUBLE), TRY_CAST(max AS DOUBLE)
      FROM (SUMMARIZE FROM ${raw}) WHERE column_type IN ('BIGINT', 'DOUBLE')`);
    await rows(`COPY (
      SELECT COLUMNS(lambda name: name NOT LIKE 'segments%' AND name <> 'duration'),
        ${split('Seconds|Distance', 'TRY_CAST(part AS BIGINT)')},
        ${split('Raw', 'CAST(part AS TIMESTAMPTZ)')},
        ${split('Code|Name|Description', "nullif(part, '')")},
        ${durationPart('d', 86_400)} + ${durationPart('h', 3600)} + ${durationPart('m', 60)} AS seconds
      FROM (SELECT *, regexp_extract(travelDuration, 'P(?:(\\d+)D)?T?(?:(\\d+)H)?(?:(\\d+)M)?', ['d', 'h', 'm']) AS duration
        FROM ${raw})) TO ${typed}`);
    const byCabin = await rows(`SELECT segmentsCabinCode, ${FARES} FROM ${typed} GROUP BY 1`);
    const byAirline = await rows(`
      SELECT airline, ${FARES} FROM (
        SELECT unnest(segmentsAirlineName) AS airline, baseFare, totalFare FROM ${typed} WHERE COLUMNS(*) IS NOT NULL)
      GROUP BY 1`);
    return async () => {
      // SUMMARIZE gives only a rounded share of missing values.
      const [counts] = await rows(`SELECT ${described.map((name) => `count(${name})`)} FROM ${raw}`);
      return {
        description: described.map((name, at) => [
          name,
          counts[at],
          ...description.find(([own]) => own === name).slice(1),
        ]),
        seconds: await rows(`SELECT sum(seconds) FROM ${typed}`),
        'fares-by-cabin': byCabin,
        'fares-by-airline-complete': byAirline,
      };
    };
  },
};

const lines = createInterface(process.stdin)[Symbol.asyncIterator]();
async function send(message) {
  console.log(
    `@bench ${JSON.stringify(message, (_key, value) => (typeof value === 'bigint' ? Number(value) : value))}`,
  );
  await lines.next();
}

await send('ready');
const output = await WORK[process.argv[2]]();
await send('done');
await send(await output());
