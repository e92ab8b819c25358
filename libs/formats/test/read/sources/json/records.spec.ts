import fc from 'fast-check';
import { openJson } from '../../../../src/read/sources/json/index.js';
import { parseErrorOf, Scanner } from '../../../../src/read/sources/json/scanner.js';
import { readSource } from '../../../support/read-source.js';

const read = (content, settings) => readSource(openJson, content, settings);
const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n));

describe('JSON values', () => {
  const huge = '123456789012345678901234567890';
  it.each([
    [['1', '9223372036854775807', 'NaN'], 'INTEGER', [1, '9223372036854775807', null]],
    [['1', '9223372036854775808'], 'STRING', ['1', '9223372036854775808'], 'NUMBERS_AS_TEXT'],
    [['0.5', '9007199254740993'], 'STRING', ['0.5', '9007199254740993'], 'NUMBERS_AS_TEXT'],
    [['0.5', '1e999'], 'STRING', ['0.5', '1e999'], 'NUMBERS_AS_TEXT'],
    [['1', '2.5E-1', 'Infinity', '-Infinity'], 'FLOAT', [1, 0.25, 'Infinity', '-Infinity']],
    [['true', 'null', 'false'], 'BOOLEAN', [true, null, false]],
    [['"007"', '""', '"a\\n\\u0000\\ud83d\\ude00"', 'NaN'], 'STRINGS', ['007', '', 'a\n\0😀', null]],
    [['"\\ud83d!"', '"\\\\ud83d"'], 'STRINGS', ['\ufffd!', '\\ud83d'], 'CHARACTERS_REPLACED'],
    [['1.10', '"NA"', '""'], 'TEXT', ['1.10', 'NA', null]],
    [['null', 'null'], 'TEXT', [null, null]],
    [['[]', '[1, null]', '[2.5, NaN]'], 'FLOAT[]', [[], [1, null], [2.5, null]]],
    [['["NaN", NaN]', 'null'], 'STRING[]', [['NaN', null], null]],
    [[`[${huge}]`, '[1]'], 'STRING[]', [[huge], ['1']], 'NUMBERS_AS_TEXT'],
    [['[1, "a b"]', '[]'], 'STRING', ['[1,"a b"]', '[]'], 'NESTED_AS_JSON'],
    [[`{"a": ${huge}}`, '"x"'], 'STRING', [`{"a":${huge}}`, '"x"'], 'NESTED_AS_JSON'],
    [['1', '{"a": 1}'], 'STRING', ['1', '{"a":1}'], 'NESTED_AS_JSON'],
    [['{}', 'null'], 'STRING', ['{}', null], 'NESTED_AS_JSON'],
  ])('reads %j as %s', async (...[values, type, cells, ...codes]) => {
    const text = values.map((value) => `{"v": ${value}}`).join('\n');
    expect(await read(text)).toMatchObject({
      names: ['v'],
      types: [type],
      rows: cells.map((cell) => [cell]),
      codes,
    });
  });

  it('keeps odd and repeated keys apart', async () => {
    const names = ['a', 'A', 'a.b', '"', "'", '/', '*', '', '__proto__', '2', '1', 'a', 'a'];
    const record = `{${names.map((name, at) => `${JSON.stringify(name)}:${at}`)}}`;
    const row = names.map((_, at) => at);
    expect(await read(`${record}\n${record}\n{"\\u0041":7}`)).toMatchObject({
      names,
      rows: [row, row, row.map((at) => (at === 1 ? 7 : null))],
    });
  });

  it('flattens to a bounded depth', async () => {
    const text = '[{"a":null,"z":1},{"a":{}},{"a":{"b":{"c":{"d":{"e":{"f":1}}}},"x":2}}]';
    expect(await read(text)).toMatchObject({
      names: ['a.b.c.d.e', 'a.x', 'z'],
      rows: [
        [null, null, 1],
        [null, null, null],
        ['{"f":1}', 2, null],
      ],
    });
  });

  it('keeps an object as JSON when its keys would exceed the column limit', async () => {
    const text = repeat(50, (n) => `{"at":{"x":${n}},"by":{"id${n}":1}}`).join('\n');
    expect(await read(text, { limits: { columns: 10 } })).toMatchObject({
      names: ['at.x', 'by'],
      rows: repeat(50, (n) => [n, `{"id${n}":1}`]),
    });
  });

  it('reads random tables back equal', async () => {
    const text = fc.string({ unit: 'binary' });
    const float = fc
      .double({ noNaN: true, noDefaultInfinity: true })
      .map((x) => x + 0)
      .filter((x) => Math.abs(x) < 1e18);
    const cells = [
      text,
      fc.maxSafeInteger(),
      float.filter((x) => !Number.isInteger(x)),
      fc.boolean(),
      fc.array(text),
    ];
    const table = fc
      .uniqueArray(
        fc.tuple(
          text.map((name) => `k${name}`),
          fc.constantFrom(...cells),
        ),
        { minLength: 1, selector: ([name]) => name },
      )
      .chain((columns) =>
        fc.tuple(
          fc.constant(columns.map(([name]) => name)),
          fc.array(fc.tuple(...columns.map(([, cell]) => fc.option(cell))), { minLength: 2 }),
        ),
      );
    const property = fc.asyncProperty(
      table,
      fc.nat(3),
      fc.constantFrom(0, 2, '\t'),
      async ([names, rows], layout, indent) => {
        const print = (value) => JSON.stringify(value, null, indent);
        const records = rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
        const columns = Object.fromEntries(names.map((name, at) => [name, rows.map((row) => row[at])]));
        const texts = [
          print(records),
          records.map(print).join('\r\n'),
          print({ data: records, n: 1 }),
          print(columns),
        ];
        expect(await read(texts[layout])).toMatchObject({ names, rows, rejected: [] });
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it('accepts exactly what JSON.parse does', () => {
    const edited = fc.tuple(fc.json(), fc.nat(), fc.constantFrom('', ...'",:[]{}\\0-.e \t'), fc.nat(1));
    const property = fc.property(edited, ([json, at, insert, cut]) => {
      const text = json.slice(0, at % json.length) + insert + json.slice((at % json.length) + cut);
      const scanner = new Scanner(text);
      if (!parseErrorOf(() => scanner.value()) && scanner.peek() === -1) JSON.parse(text);
      else expect(() => JSON.parse(text)).toThrow();
    });
    fc.assert(property, { seed: 3, numRuns: 3000 });
  });
});

describe('malformed JSON', () => {
  it.each(['\n', '\r\n', '\r'])('rejects bad lines once, in order, with line ends %j', async (end) => {
    const lines = [
      '{"ghost":1,"a":',
      '{"a":{"b":1}}',
      '',
      '[1]',
      '{"a":2} x',
      '{"a":[',
      '{"a":3}',
      'null',
      '{"a":01}',
      '{"a":"cut',
    ];
    const { names, rows, lines: kept, rejected } = await read(lines.join(end));
    expect([names, rows, kept]).toEqual([['a'], [['{"b":1}'], ['3']], [2, 7]]);
    expect(rejected).toEqual(
      [
        [1, 'It ends before its JSON is complete.'],
        [4, 'It is not a JSON object.'],
        [5, 'It is not valid JSON at character 9: expected the end of the line.'],
        [6, 'It ends before its JSON is complete.'],
        [8, 'It is not a JSON object.'],
        [9, 'It is not valid JSON at character 6: a number starts with 0.'],
        [10, 'It ends before its JSON is complete.'],
      ].map(([line, reason]) => ({ line, reason, text: lines[line - 1] })),
    );
  });

  it('rejects all the lines of a broken pretty-printed object', async () => {
    const broken = '{\n  "a": oops,\n  "b": [\n    {"a": 9}\n  ]\n}';
    expect(await read(`${broken}\n{\n  "a": 1\n}${broken}{\n  "a": 2\n}`)).toMatchObject({
      rows: [[1], [2]],
      rejected: [
        { line: 1, text: broken },
        { line: 9, text: broken },
      ],
    });
  });

  it('rejects an array element that is not a record, and endless nesting', async () => {
    expect(await read('[{"a":1},\n5,{"a":2}]')).toMatchObject({
      rows: [[1], [2]],
      rejected: [{ line: 2, text: '5' }],
    });
    expect(await read(`{"a":1}\n{"a":${'['.repeat(100_000)}\n`)).toMatchObject({
      rows: [[1]],
      rejected: [{ line: 2 }],
    });
  });

  it.each([
    ['[\n{"a":1},\n{"a":2}\n', 'ends at line 3, character 8, before'],
    ['[{"a":1},{"a":"x', 'ends at line 1, character 17, before'],
    ['[\n{"a":1}\n{"a":2}\n]', 'at line 3, character 1: expected "," or "]"'],
    ['{"data":[\n{"a":1},\n{"a":2}\n', 'ends at line 3'],
    ['[{"a":1}] x', 'at line 1, character 11: expected nothing more'],
    ["[{'a': 1}]", 'character 3: expected a key in double quotes'],
  ])('refuses %j with the position', async (text, position) => {
    await expect(read(text)).rejects.toMatchObject({
      code: 'UNREADABLE_FILE',
      message: expect.stringContaining(position),
    });
  });

  it('applies the limits to records, but not to an array on one line', async () => {
    const settings = { limits: { columns: 3, lineBytes: 1000 } };
    const tooLarge = (text) => ({ code: 'TOO_LARGE', message: expect.stringContaining(text) });
    await expect(read(`{"a":1}\n\n{"a":"${'é'.repeat(600)}"}`, settings)).rejects.toMatchObject(
      tooLarge('line 3'),
    );
    await expect(read(`[{"a":"${'x'.repeat(3e6)}`, settings)).rejects.toMatchObject(tooLarge('line 1'));
    await expect(read('{"a":1,"b":1}\n{"c":1,"d":1}', settings)).rejects.toMatchObject(tooLarge('4 columns'));
    await expect(read('[[1,2,3,4]]', settings)).rejects.toMatchObject(tooLarge('4 columns'));
    expect((await read(JSON.stringify(repeat(200_000, (a) => ({ a }))), settings)).rows).toHaveLength(
      200_000,
    );
  });

  it('reads a record of several megabytes', async () => {
    const long = 'é'.repeat(3e6);
    expect((await read(`[{"a":"${long}"},{"a":"b"}]`)).rows.map(([a]) => a.length)).toEqual([3e6, 1]);
  });
});
