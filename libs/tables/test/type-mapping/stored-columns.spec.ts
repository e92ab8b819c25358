import { fieldsOf, flatten, storeFields, tableOfParts } from '#tables';
import { writePart } from '../../src/storage/write-part.js';
import { inSharedSession } from '../shared-session.js';
import { allRows } from '../support.js';

/** Stores a relation, and reads it back. */
const stored = (relation) =>
  inSharedSession(async (session) => {
    const fields = (await fieldsOf(session, relation)).flatMap((field) => flatten(field, (member) => member));
    const { columns, warnings } = await storeFields(session, relation, fields);
    const select = `SELECT ${columns.map(({ sql }, at) => `${sql} AS c${at}`).join(', ')} FROM ${relation}`;
    const part = await writePart(session, select, columns.length);
    const table = tableOfParts(
      columns.map((column, at) => ({ ...column, name: `c${at}` })),
      [part],
    );
    return {
      names: columns.map(({ name }) => name),
      types: (await session.run(`FROM '${part.path}'`)).columnTypes().map(String),
      rows: (await allRows(session, table)).map(Object.values),
      codes: warnings.map(({ code }) => code),
    };
  });

describe('stored columns', () => {
  const nines = '9'.repeat(38);
  it.each([
    ['(-128)::TINYINT', 'BIGINT', -128],
    ['4294967295::UINTEGER', 'BIGINT', 4294967295],
    ['9223372036854775807::UBIGINT', 'BIGINT', '9223372036854775807'],
    ['18446744073709551615::UBIGINT', 'DECIMAL(38,0)', '18446744073709551615'],
    [`'-${nines}'::HUGEINT`, 'DECIMAL(38,0)', `-${nines}`],
    [`'1${'0'.repeat(38)}'::HUGEINT`, 'VARCHAR', `1${'0'.repeat(38)}`, 'NUMBERS_AS_TEXT'],
    [`'${nines}99'::BIGNUM`, 'VARCHAR', `${nines}99`, 'NUMBERS_AS_TEXT'],
    ['NULL::HUGEINT', 'BIGINT', null],
    ['[1, NULL, 18446744073709551615]::UBIGINT[]', 'DECIMAL(38,0)[]', [1, null, '18446744073709551615']],
    ['0.1::FLOAT', 'DOUBLE', 0.1],
    ['(-0.05)::DECIMAL(2,2)', 'DECIMAL(2,2)', -0.05],
    [`'0.5'::DECIMAL(38,38)`, 'DECIMAL(38,37)', 0.5],
    [`'-0.${nines}'::DECIMAL(38,38)`, 'VARCHAR', `-0.${nines}`, 'NUMBERS_AS_TEXT'],
    [`TIMESTAMPTZ '2024-01-01 01:00:00.5+02'`, 'TIMESTAMP', '2023-12-31T23:00:00.5'],
    [`TIMESTAMPTZ '-infinity'`, 'TIMESTAMP', '-infinity'],
    [`TIMESTAMP_S '1969-12-31 23:59:59'`, 'TIMESTAMP', '1969-12-31T23:59:59'],
    [`TIMESTAMP_NS '2024-01-01 00:00:00.123456'`, 'TIMESTAMP', '2024-01-01T00:00:00.123456'],
    [
      `TIMESTAMP_NS '2024-01-01 00:00:00.1234567'`,
      'TIMESTAMP',
      '2024-01-01T00:00:00.123456',
      'PRECISION_LOST',
    ],
    [`TIMESTAMP_NS 'infinity'`, 'TIMESTAMP', 'infinity'],
    [`TIMESTAMP '0001-06-01 (BC) 01:02:03.5'`, 'TIMESTAMP', '0001-06-01 (BC)T01:02:03.5'],
    [`TIME_NS '23:59:59.999999999'`, 'TIME', '23:59:59.999999', 'PRECISION_LOST'],
    [`TIMETZ '01:00:00+02'`, 'TIME', '23:00:00'],
    [`TIME '24:00:00'`, 'TIME', '24:00:00'],
    [`['infinity', '-infinity', NULL]::DATE[]`, 'DATE[]', ['infinity', '-infinity', null]],
    [`['0001-12-31 (BC)', '0044-03-15 (BC)']::DATE[]`, 'DATE[]', ['0001-12-31 (BC)', '0044-03-15 (BC)']],
    ['NULL::DATE', 'DATE', null],
    [`'b'::ENUM('a', 'b')`, 'VARCHAR', 'b'],
    ['INTERVAL 3 DAY', 'VARCHAR', '3 days'],
    [`'{"a": 1}'::JSON`, 'VARCHAR', '{"a": 1}'],
    [`'0101'::BIT`, 'VARCHAR', '0101'],
    [`encode('é')`, 'VARCHAR', 'é', 'BINARY_AS_TEXT'],
    [`['a', '\\xFF\\x00']::BLOB[]`, 'VARCHAR[]', ['61', 'ff00'], 'BINARY_AS_TEXT'],
    [`['nan', NULL, '-inf']::FLOAT[3]`, 'DOUBLE[]', ['NaN', null, '-Infinity']],
    ['[[1], []]', 'VARCHAR', '[[1],[]]', 'NESTED_AS_JSON'],
    [`MAP {'k': 1}`, 'VARCHAR', '{"k":1}', 'NESTED_AS_JSON'],
    ['NULL::INTEGER[][]', 'VARCHAR', null, 'NESTED_AS_JSON'],
  ])('stores %s as %s', async (...[sql, type, cell, ...codes]) => {
    expect(await stored(`(SELECT ${sql} AS x)`)).toEqual({
      names: ['x'],
      types: [type],
      rows: [[cell]],
      codes,
    });
  });

  it('looks at every row', async () => {
    const { types } = await stored('(SELECT if(i = 9999, 1::HUGEINT << 70, i) FROM range(10000) t(i))');
    expect(types).toEqual(['DECIMAL(38,0)']);
  });

  it('flattens structs to a bounded depth', async () => {
    const { names, rows } = await stored(`(SELECT {'x"': 1, b: {c: {d: {e: {f: 2}}}}} AS a, (3, 4) AS pair)`);
    expect(names).toEqual(['a.x"', 'a.b.c.d.e', 'pair.1', 'pair.2']);
    expect(rows).toEqual([[1, '{"f":2}', 3, 4]]);
  });

  it('keeps columns of one name apart', async () => {
    expect((await stored('(SELECT 1 AS a, 2 AS a, 3 AS "A")')).rows).toEqual([[1, 2, 3]]);
  });
});
