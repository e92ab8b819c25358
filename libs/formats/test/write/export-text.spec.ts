import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { exportText } from '../../src/write/export-text.js';
import { double, identifier, literals } from '../../../tables/src/sql/quoting.js';
import { allRows, inSharedSession, tableOf } from '../support/session.js';

const exported = (select, types, settings = {}) =>
  inSharedSession(async (session) => {
    const table = await tableOf(session, select, types);
    const request = {
      table,
      rows: { from: 0, to: 1e6 },
      format: 'csv',
      header: true,
      formulaSafe: true,
      ...settings,
    };
    return {
      text: readFileSync(await exportText(session, request), 'utf8'),
      rows: await allRows(session, table),
    };
  });
const csv = async (...args) => (await exported(...args)).text;
const ofTexts = (texts, settings) =>
  csv(`SELECT unnest(${literals(texts)}) AS t`, { t: 'STRING' }, { header: false, ...settings });

describe('CSV export', () => {
  it('escapes formulas', async () => {
    const formulas = [
      '=1+1',
      '+a',
      '-2+3',
      '@SUM(A1)',
      '  =x',
      '＝1',
      '＋1',
      '－a',
      '＠a',
      '\u3000=x',
      '-5e',
    ];
    expect(await ofTexts(formulas)).toBe(formulas.map((text) => `'${text}\n`).join(''));
    expect(await ofTexts(['\tx', '\rx', '-5\n=x', '=A("b",1)'])).toBe(
      `"'\tx"\n"'\rx"\n"'-5\n=x"\n"'=A(""b"",1)"\n`,
    );
    expect(await ofTexts(formulas, { formulaSafe: false })).toBe(`${formulas.join('\n')}\n`);
  });

  it('leaves numbers and plain text alone', async () => {
    const texts = ['-5', '+1.5', '-.5', '-1e-7', 'a=b', "'x", 'é'];
    expect(await ofTexts(texts)).toBe(`${texts.join('\n')}\n`);
    const types = { i: 'INTEGER', f: 'FLOAT', d: 'DECIMAL', l: 'STRING[]' };
    expect(
      await csv(`SELECT -5::BIGINT i, -1.5::DOUBLE f, (-0.25)::DECIMAL(2,2) d, ['=a', 'b'] l`, types),
    ).toBe('i,f,d,l\n-5,-1.5,-0.25,"[""=a"",""b""]"\n');
  });

  it('quotes what another separator would turn into a formula', async () => {
    expect(await ofTexts(['a;=b', 'a\t=b', 'a,=b'])).toBe('"a;=b"\n"a\t=b"\n"a,=b"\n');
  });

  it('escapes names, and keeps them unique', async () => {
    const names = ['=a', "'=a", '-1', 'b;=c', 'v0', 'say "x"'];
    const select = `SELECT ${names.map((name, at) => `${at}::BIGINT AS ${identifier(name)}`).join(', ')}`;
    expect(await csv(select, Object.fromEntries(names.map((name) => [name, 'INTEGER'])))).toBe(
      `'=a,''=a,-1,"b;=c",v0,"say ""x"""\n0,1,2,3,4,5\n`,
    );
  });

  it('writes no blank line, and distinguishes empty from missing', async () => {
    expect(await csv('SELECT unnest([1, NULL])::BIGINT AS n', { n: 'INTEGER' })).toBe('n\n1\n""\n');
    expect(await csv(`SELECT '' a, NULL::VARCHAR b`, { a: 'STRING', b: 'STRING' })).toBe('"a",b\n"",\n');
  });
});

describe('both exports', () => {
  it.each(['csv', 'jsonl'])('keep every bit of a float in %s', async (format) => {
    const floats = [
      0.1,
      5e-324,
      ...fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), { seed: 1, numRuns: 500 }),
    ].map((x) => x + 0);
    const text = await csv(
      `SELECT unnest([${floats.map(double)}]) AS x`,
      { x: 'FLOAT' },
      { format, header: false },
    );
    const lines = text.trimEnd().split('\n');
    expect(lines.map((line) => (format === 'csv' ? Number(line) : JSON.parse(line).x))).toEqual(floats);
  });
});

describe('JSON Lines export', () => {
  const VALUES = {
    BOOLEAN: '[true, false]',
    INTEGER: '[-1, 2]::BIGINT[]',
    FLOAT: `['nan', 'inf', '-inf', '1e300']::DOUBLE[]`,
    DECIMAL: '[-0.5, 0.25]::DECIMAL(20,20)[]',
    STRING: `['=a', '"\\', chr(0), chr(10)]`,
    DATE: `['2024-02-29', 'infinity', '0001-01-01 (BC)', '12345-01-01']::DATE[]`,
    TIME: `['23:59:59.25', '00:00:00']::TIME[]`,
    TIMESTAMP: `['2024-02-29 23:59:59.25', '-infinity', '0044-03-15 (BC) 12:00:00', '1969-12-31 00:00:00']::TIMESTAMP[]`,
  };

  it.each(Object.entries(VALUES))('formats %s as the rows of a result do', async (type, values) => {
    const select = `SELECT unnest(l) AS "o'ne", l AS "%many" FROM (SELECT list_append(${values}, NULL) AS l)`;
    const { text, rows } = await exported(
      select,
      { "o'ne": type, '%many': `${type}[]` },
      { format: 'jsonl' },
    );
    expect(
      text
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual(rows);
  });

  it('keeps every digit of a decimal', async () => {
    const digits = '-12345678901234567890.123456789';
    const types = { d: 'DECIMAL', l: 'DECIMAL[]' };
    expect(await csv(`SELECT ${digits} d, [${digits}] l`, types, { format: 'jsonl' })).toBe(
      `{"d":${digits},"l":[${digits}]}\n`,
    );
  });
});
