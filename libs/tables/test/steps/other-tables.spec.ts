import { run, texts } from './run-steps.js';

describe('decode', () => {
  const book = {
    p: {
      '01': 'one',
      '01-08': 'few',
      '03-04': 'three or four',
      'A00-B99': 'infectious',
      M: 'male',
      m: 'metre',
    },
    other: {},
  };

  it('takes the code, then its number, then the narrowest range', async () => {
    const { column, report } = await run(
      [{ decode: { column: 'p', codeBook: 'book' } }],
      texts('01', '1', '02', '4', 'B991', 'C00', 'm', null),
      book,
    );
    expect(column('p')).toEqual(['one', 'one', 'few', 'three or four', 'infectious', 'C00', 'metre', null]);
    expect(report.unfitValueCount).toBe(1);
  });

  it('takes an inline map, and says what becomes of unknown codes', async () => {
    const step = (unknown) => [
      {
        decode: {
          column: 'age',
          map: [
            { code: 10, label: "it's ten" },
            { code: '20-29', label: 'twenties' },
          ],
          unknown,
        },
      },
    ];
    expect((await run(step('NULL'))).column('age')).toEqual(["it's ten", null, null, 'twenties', null, null]);
    await expect(run(step('FAIL'))).rejects.toThrow(/"30", which has no label/);
    await expect(
      run([{ decode: { column: 'p', codeBook: 'book', section: 'others' } }], texts('1'), book),
    ).rejects.toThrow(/Did you mean "other"/);
  });
});

it.each([
  [
    'INNER',
    [
      [1, 7],
      [1, 9],
      [2, 8],
      [4, 7],
      [4, 9],
      [5, 8],
    ],
    2,
  ],
  [
    'LEFT',
    [
      [1, 7],
      [1, 9],
      [2, 8],
      [3, null],
      [4, 7],
      [4, 9],
      [5, 8],
      [6, null],
    ],
    null,
  ],
  [
    'RIGHT',
    [
      [1, 7],
      [1, 9],
      [2, 8],
      [4, 7],
      [4, 9],
      [5, 8],
      [null, 0],
      [null, 1],
    ],
    2,
  ],
  ['SEMI', [[1], [2], [4], [5]], 2],
  ['ANTI', [[3], [6]], 4],
])('joins %s, in order', async (how, expected, dropped) => {
  const { rows, report } = await run([{ join: { dataset: 'teams', on: ['team'], how } }]);
  expect(rows.map((row) => ('age_right' in row ? [row.id, row.age_right] : [row.id]))).toEqual(expected);
  expect(report.droppedRowCount).toBe(dropped);
});

it('keeps the key of rows that only the other side has, and unions by name', async () => {
  expect(
    (await run([{ join: { dataset: 'teams', on: ['team'], how: 'FULL' } }])).column('team').slice(-3),
  ).toEqual(['c', 'z', null]);
  const steps = [
    { sort: { by: [{ column: 'id', descending: true }] } },
    { limit: { count: 3 } },
    { derive: { name: 'age', expression: 'id / 2' } },
    { union: { dataset: 'teams', allowMissingColumns: true } },
  ];
  expect((await run(steps)).column('age')).toEqual([3, 2.5, 2, 0, 7, 8, 9, 1]);
});

describe('decode, on a column that is not text', () => {
  const decode = (type, values, codes) =>
    run(
      [
        {
          decode: { column: 'p', map: codes.map((code) => ({ code, label: `is ${code}` })), unknown: 'NULL' },
        },
      ],
      [`SELECT unnest([${values}]) AS p`, { p: type }],
    );

  it.each([
    ['FLOAT', '1.1::DOUBLE, -2, 1e16, 3.5', ['1.10', '-2', '10000000000000000', '3'], [0, 1, 2, null]],
    ['DECIMAL', '0.5, 0.100000000000000001, 0.1', ['0.50', '0.100000000000000001'], [0, 1, null]],
    ['INTEGER', '9007199254740993, 9007199254740992, 7', ['09007199254740993', '007'], [0, null, 1]],
    ['BOOLEAN', 'true, false', ['True', 'FALSE'], [0, 1]],
  ])('finds the code with the same %s value', async (type, values, codes, found) => {
    const { column, warnings } = await decode(type, values, codes);
    expect(column('p')).toEqual(found.map((at) => (at === null ? null : `is ${codes[at]}`)));
    expect(warnings).toEqual([]);
  });

  it('warns of a value that could be either of two codes', async () => {
    expect((await decode('FLOAT', '2::DOUBLE', ['1.1', '1.10', '2'])).warnings).toEqual([]);
    expect((await decode('FLOAT', '1.1::DOUBLE', ['1.1', '1.10', '2'])).warnings).toEqual([
      { code: 'AMBIGUOUS_CODE', message: expect.stringMatching(/"p".*"1.10".*"1.1"/) },
    ]);
  });
});
