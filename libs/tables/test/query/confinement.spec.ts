import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathsOf } from '#tables';
import { runQuery } from '../../src/query/index.js';
import { builtinsOf } from '../../src/untrusted/builtins.js';
import { peopleIn } from './support.js';
import { inSession } from '../support.js';

const folder = mkdtempSync(join(tmpdir(), 'assay-canary-'));
const canary = join(folder, 'canary.csv');
let connections = 0;
const server = createServer((_, response) => response.end('a\n1\n')).on('connection', () => connections++);
let url;

beforeAll(async () => {
  writeFileSync(canary, 'word\nhidden-word\n');
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url = `http://127.0.0.1:${server.address().port}`;
});
afterEach(() => expect([connections, readdirSync(folder)]).toEqual([0, ['canary.csv']]));
afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

const waysOut = () => [
  ...[canary, `${url}/a.csv`].flatMap((location) => [
    `FROM '${location}'`,
    ...['read_csv', 'read_text', 'read_blob', 'read_json', 'read_parquet', 'sniff_csv', 'glob'].map(
      (reader) => `FROM ${reader}('${location}')`,
    ),
    `ATTACH '${location}' AS other`,
    `LOAD '${location}'`,
    `COPY (SELECT 1) TO '${location}.out'`,
  ]),
  `INSTALL httpfs FROM '${url}'`,
  `EXPORT DATABASE '${folder}/out'`,
  'SET enable_external_access = true',
  'RESET lock_configuration',
  `SET allowed_directories = ['${folder}']`,
  `PRAGMA memory_limit = '1TB'`,
  `SELECT getenv('ASSAY_CANARY')`,
];

/** Each statement that does not end in one of the codes, or whose error tells too much. */
const notRefused = (statementsFor, codes = ['SQL_NOT_ALLOWED']) =>
  inSession(async (session) => {
    const table = await peopleIn(session);
    const missed = [];
    for (const sql of await statementsFor(pathsOf(table)[0], session)) {
      const error = await runQuery(session, { sql, tables: [{ alias: 'people', table }] }, () => {}).catch(
        (e) => e,
      );
      const showsPath = !sql.includes('assay-tables-') && error.message?.includes('assay-tables-');
      if (!codes.includes(error.code) || showsPath) missed.push([sql, error.message]);
    }
    return missed;
  });

describe('the locked session, by itself', () => {
  it('reaches no other file, no network and no extension, and keeps its settings', () =>
    inSession(async (session) => {
      for (const sql of [
        ...waysOut(),
        `FROM read_text('${session.options.workDir}/../${canary.split('/').slice(-2).join('/')}')`,
      ]) {
        const outcome = await session.run(sql).then(
          () => 'ran',
          (error) => error.message,
        );
        expect([sql, outcome]).toEqual([
          sql,
          expect.stringMatching(/Permission Error|locked|extension|getenv/),
        ]);
      }
    }));
});

describe('the check of a query', () => {
  it('refuses every way out', async () => {
    expect(await notRefused(waysOut)).toEqual([]);
  });

  it('refuses what the session would allow: its own files, settings and catalog', async () => {
    const statements = (part, session) => [
      `FROM '${part}'`,
      `FROM glob('${session.options.workDir}/*')`,
      `SELECT 1 LIMIT (SELECT count(*) FROM '${part}')`,
      `FROM range((SELECT count(*) FROM '${part}'))`,
      `VALUES ((SELECT count(*) FROM '${part}'))`,
      `FROM people JOIN '${part}' USING (id)`,
      `UNPIVOT '${part}' ON id`,
      `SELECT * REPLACE (current_setting('temp_directory') AS id) FROM people`,
      `SELECT sum(id) OVER (ORDER BY system.main."CURRENT_SETTING"('threads')) FROM people`,
      ...[
        `getvariable('a')`,
        'pg_get_viewdef(1)',
        'current_query()',
        'current_catalog',
        'stats(1)',
        'sleep_ms(1)',
        `json_serialize_plan('FROM people')`,
        `get_block_size('memory')`,
      ].map((value) => `SELECT ${value}`),
      ...[
        'duckdb_views',
        'sqlite_master',
        'pg_settings',
        'information_schema.views',
        'temp.people',
        '(SHOW ALL TABLES)',
        `query('SELECT 1')`,
        '(DESCRIBE people)',
      ].map((source) => `FROM ${source}`),
      'SHOW TABLES',
      'SUMMARIZE people',
      'EXPLAIN FROM people',
      'PRAGMA version',
      'CALL duckdb_settings()',
      'SELECT 1; SELECT 2',
      'DROP VIEW people',
      'CREATE TABLE t AS SELECT 1',
    ];
    expect(await notRefused(statements)).toEqual([]);
  });

  it('does not take a CTE for a table outside its scope', async () => {
    const statements = (part) =>
      ['duckdb_views', `"${part}"`].flatMap((name) => [
        `WITH ${name} AS (FROM ${name}) FROM ${name}`,
        `WITH a AS (FROM ${name}), ${name} AS (SELECT 1) FROM a`,
        `FROM (WITH ${name} AS (SELECT 1) SELECT 1), ${name}`,
        `(WITH ${name} AS (SELECT 1) SELECT 1) UNION ALL SELECT 1 FROM ${name}`,
        `WITH RECURSIVE ${name} AS (FROM ${name} UNION ALL FROM ${name}) FROM ${name}`,
        `WITH RECURSIVE ${name} AS (FROM ${name} INTERSECT FROM ${name}) FROM ${name}`,
        `WITH ${name} AS (SELECT 1) FROM main.${name}`,
      ]);
    expect(await notRefused(statements)).toEqual([]);
  });

  it('reads the CTE, wherever the check takes a name for one', () =>
    inSession(async (session) => {
      const count = '(SELECT count(*) FROM duckdb_types)';
      for (const body of [
        `SELECT count(*) FROM (FROM range(5) LIMIT ${count})`,
        `SELECT 1 FROM range(5) LIMIT ${count}`,
        `VALUES (${count})`,
        `, a AS MATERIALIZED ${count} FROM a`,
        `SELECT (WITH duckdb_types AS (FROM duckdb_types) SELECT ${count})`,
        `, r(n) AS (SELECT ${count} UNION SELECT ${count} FROM r) FROM r`,
        `SELECT n FROM unnest([${count}]) t(n)`,
        `PIVOT duckdb_types ON x IN (1) USING count(*) GROUP BY y`,
      ]) {
        const sql = `WITH RECURSIVE duckdb_types AS (SELECT 1 AS x, 1 AS y) ${body}`;
        const { table } = await runQuery(session, { sql, tables: [] }, () => {});
        expect([body, await session.rows(`SELECT #1 FROM '${pathsOf(table)[0]}'`)]).toEqual([body, [[1n]]]);
      }
    }));

  it('shows no virtual column of a part', async () => {
    const statements = () =>
      ['filename', 'people.filename', 'file_row_number', 'file_index', 'rowid'].map(
        (name) => `SELECT ${name} FROM people`,
      );
    expect(await notRefused(statements, ['UNKNOWN_COLUMN'])).toEqual([]);
  });

  it('refuses every table function but the generators, and every macro that reads the catalog', async () => {
    const statements = async (_, session) =>
      (
        await session.rows(`SELECT DISTINCT if(function_type = 'macro', 'SELECT ', 'FROM ') || function_name || '()'
          FROM duckdb_functions()
          WHERE (function_type LIKE 'table%' AND function_name NOT IN ('range', 'generate_series', 'unnest', 'json_each', 'json_tree'))
            OR regexp_matches(macro_definition, 'duckdb_|pragma_|current_setting')`)
      ).flat();
    expect(await notRefused(statements)).toEqual([]);
  });

  // A new DuckDB brings new functions. Read through them, refuse those that concern the server, then change this.
  it('allows only functions that have been reviewed', () =>
    inSession(async (session) => {
      const { functions } = await builtinsOf(session);
      expect([...functions.values()].filter(({ isRefused }) => !isRefused).length).toBe(709);
    }));
});
