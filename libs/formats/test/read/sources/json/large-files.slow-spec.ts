import { readFileSync } from 'node:fs';
import { describeWithData, sharedFile } from '../../../../../../test/support/shared-data.js';
import { openJson } from '../../../../src/read/sources/json/index.js';
import { readSource } from '../../../support/read-source.js';

const read = (content, settings) => readSource(openJson, content, settings);
const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n));

describe('JSON values', () => {
  it('infers columns and types from the last record too', async () => {
    const { names, types, rows } = await read(`${'{"a":1}\n'.repeat(300_000)}{"late":true,"a":0.5}`);
    expect([names, types, rows[0], rows[300_000]]).toEqual([
      ['a', 'late'],
      ['FLOAT', 'BOOLEAN'],
      [1, null],
      [0.5, true],
    ]);
  });
});

describe('malformed JSON', () => {
  it('numbers lines correctly through a long file', async () => {
    const lines = repeat(150_000, (n) =>
      n % 7 === 3 ? `{"n":${n},"t":tru` : `{"n":${n},"t":"é\\u00e9","f":-Infinity}`,
    );
    const { rows, lines: kept, rejected } = await read(lines.join('\r\n'));
    expect(rows.filter(([n, text], at) => n + 1 === kept[at] && text === 'éé')).toHaveLength(128_571);
    expect(rejected.filter(({ line, text }) => text === lines[line - 1])).toHaveLength(21_429);
    expect(rows.length + rejected.length).toBe(lines.length);
  });
});

describe('JSON layouts', () => {
  it('keeps the order of long columns', async () => {
    const a = Array.from({ length: 200_000 }, (_, n) => n);
    const { rows, lines } = await read(JSON.stringify({ a, b: a.map((n) => `r${n}`) }));
    expect(
      rows.filter(([n, text], at) => n === at && text === `r${at}` && lines[at] === at + 1),
    ).toHaveLength(a.length);
  });
});

describeWithData('a code book', () => {
  it('is one row that holds all of it', async () => {
    const text = readFileSync(sharedFile('case-studies/mortality/2010_codes.json'), 'utf8');
    const { names, rows } = await read(text);
    expect(rows).toHaveLength(1);
    expect(Object.fromEntries(names.map((name, at) => [name, JSON.parse(rows[0][at])]))).toEqual(
      JSON.parse(text.replaceAll(': NaN', ': null')),
    );
  });
});

describe('a document whose parts are longer than a record may be', () => {
  const settings = { limits: { lineBytes: 1000 } };
  const records = repeat(60_000, (n) => ({ n, text: `r${n}` }));
  const byId = Object.fromEntries(records.map((record) => [`id${record.n}`, record]));
  const columns = { n: records.map(({ n }) => n), text: records.map(({ text }) => text) };
  it.each([
    [
      'two levels down',
      { before: { log: [columns.n] }, data: { items: records }, after: { log: [columns.n] } },
    ],
    ['after a paging object', [{ page: 1 }, records]],
    ['keyed by id', { users: byId }],
    ['in parallel arrays', { at: 1, hourly: columns }],
  ])('streams records %s', async (_name, document) => {
    const { rows } = await read(JSON.stringify(document), settings);
    expect(rows.map((row) => row.slice(-2).join())).toEqual(records.map(({ n, text }) => `${n},${text}`));
  });
});
