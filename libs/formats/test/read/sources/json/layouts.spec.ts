import { looksLikeJson, openJson } from '../../../../src/read/sources/json/index.js';
import { readSource } from '../../../support/read-source.js';

const read = (content, settings) => readSource(openJson, content, settings);
const RECORDS = [
  { a: 1, b: 'é' },
  { a: 2, b: 'y' },
];
const TABLE = {
  names: ['a', 'b'],
  rows: [
    [1, 'é'],
    [2, 'y'],
  ],
  rejected: [],
};
const LINES = RECORDS.map((record) => JSON.stringify(record));
const pretty = (value) => JSON.stringify(value, null, 2);

describe('looksLikeJson', () => {
  it.each([
    '[id],[name]\n1,a',
    '{a},{b}\n1,2',
    '[1],[2]\n3,4',
    '["a"];["b"]\n1;2',
    '{"a"},{"b"}\n1,2',
    '[2020]\n5\n6',
    '[0,10),[10,20)\n1,2',
    '[id]\n1',
    'a,b\n1,2',
    '"a"\n"b"',
    '1\n2',
    '',
  ])('says no to %j', (head) => expect(looksLikeJson(head)).toBe(false));
  it.each([
    '[]',
    '{}',
    '\ufeff [\n{"a":1}',
    '{"a":1,,\n{"a":2}',
    '{"a":"cut sho',
    '{"cut sho',
    '[1,2,',
    '[1,2,tr',
    '["a","b',
    '[[1],[2]]',
    '[1]\n[2]',
    "[{'a': 1}]",
    '1}\n{"a":2}\n{"a":3}',
    '{oops\n{"a":2}',
  ])('says yes to %j', (head) => expect(looksLikeJson(head)).toBe(true));
});

describe('JSON layouts', () => {
  it.each([
    ['an array', JSON.stringify(RECORDS), 'JSON'],
    ['a pretty array', pretty(RECORDS), 'JSON'],
    ['pages', LINES.map((line) => `[${line}]`).join('\n'), 'JSON'],
    ['lines', LINES.join('\n'), 'JSON_LINES'],
    ['lines with commas', LINES.join(',\n'), 'JSON_LINES'],
    ['CRLF, blank lines and a BOM', `\ufeff\r\n${LINES.join('\r\n \r\n')}\r\n`, 'JSON_LINES'],
    ['UTF-16', Buffer.from(`\ufeff${LINES.join('\n')}`, 'utf16le'), 'JSON_LINES'],
    ['pretty objects', RECORDS.map(pretty).join('\n'), 'JSON_LINES'],
    ['objects with nothing between', LINES.join(''), 'JSON_LINES'],
    ['split', '{"columns":["a","b"],"index":[0,1],"data":[[1,"é"],[2,"y"]]}', 'JSON'],
    ['columns', '{"a":{"0":1,"1":2},"b":{"0":"\\u00e9","1":"y"}}', 'JSON'],
    ['equal arrays', pretty({ a: [1, 2], b: ['é', 'y'] }), 'JSON'],
  ])('reads %s', async (_, content, format) => {
    expect(await read(content)).toMatchObject({ ...TABLE, detected: { format }, codes: [] });
  });

  it('reads legacy bytes', async () => {
    const { rows, detected } = await read(Buffer.from('{"a":["café crème","déjà vu"]}', 'latin1'));
    expect([rows, detected.encoding]).toEqual([[['café crème'], ['déjà vu']], 'windows-1252']);
  });

  it.each([
    [{ meta: { n: 2 }, people: RECORDS, tags: ['x'] }, 'the key "people", and "meta", "tags" left out.'],
    [{ links: [{ to: 1 }], data: RECORDS }, 'the key "data", and "links" left out.'],
    [{ people: RECORDS }, 'the key "people".'],
  ])('says which key of a wrapper it used', async (wrapper, ending) => {
    const warnings = [{ code: 'JSON_KEY_USED', message: `The rows were read from ${ending}` }];
    expect(await read(pretty(wrapper))).toMatchObject({ ...TABLE, warnings });
  });

  it.each([
    '{"columns":["a","b"],"index":["p","q"],"data":[[1,"é"],[2,"y"]]}',
    '{"a":{"p":1,"q":2},"b":{"p":"é","q":"y"}}',
  ])('keeps an index that is data: %s', async (text) => {
    expect(await read(text)).toMatchObject({
      names: ['index', 'a', 'b'],
      rows: [
        ['p', 1, 'é'],
        ['q', 2, 'y'],
      ],
    });
  });

  it.each([
    [
      '[[1,"a"],[2],[3,"c",true]]',
      ['', '', ''],
      [
        [1, 'a', null],
        [2, null, null],
        [3, 'c', true],
      ],
    ],
    [
      '[["x","y"],["z","w"]]',
      ['', ''],
      [
        ['x', 'y'],
        ['z', 'w'],
      ],
    ],
    ['[["n","t"],[1,"a"]]', ['n', 't'], [[1, 'a']]],
    ['["n","t"]\n[1,"a"]\n', ['n', 't'], [[1, 'a']]],
    ['[null,1.5,2]', ['value'], [[null], [1.5], [2]]],
    ['{"a":1,"b":{"c":[1]}}', ['a', 'b.c'], [[1, [1]]]],
    ['{"a":[1],"b":[1,2]}', ['a', 'b'], [[[1], [1, 2]]]],
    [
      '{"x":[{"a":1}],"y":[{"a":2},{}]}',
      ['index', 'a'],
      [
        ['x', 1],
        ['y', 2],
        ['y', null],
      ],
    ],
    ['{"0":{"a":1},"1":{"a":2}}', ['a'], [[1], [2]]],
  ])('reads %j', async (text, names, rows) => {
    expect(await read(text)).toMatchObject({ names, rows, rejected: [] });
  });

  it('lets headerRow say whether the first array has names', async () => {
    expect((await read('[["n"],[1]]')).codes).toEqual(['JSON_LAYOUT_GUESSED']);
    expect((await read('[["n"],[1]]', { options: { headerRow: 0 } })).rows).toEqual([['n'], ['1']]);
    expect((await read('[["n"],["a"]]', { options: { headerRow: 1 } })).names).toEqual(['n']);
  });

  it.each(['[]', '{}', '[{},{}]', '{"data":[],"n":0}', '{"a":[],"b":[]}'])(
    'finds no rows in %s',
    async (text) => {
      await expect(read(text)).rejects.toMatchObject({ code: 'EMPTY_FILE' });
    },
  );
});
