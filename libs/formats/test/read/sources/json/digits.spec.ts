import { readTable } from '../../../support/read-table.js';

it.each([
  [
    ['0.123456789012345678', '12345.123456789012345678'],
    'DECIMAL',
    ['0.123456789012345678', '12345.123456789012345678'],
  ],
  [['1', '-0.000012345678901234567891'], 'DECIMAL', [1, '-0.000012345678901234567891']],
  [['90071992547409.93', '90071992547409.01'], 'DECIMAL', ['90071992547409.93', '90071992547409.01']],
  [['9007199254740993.0', '1.5'], 'DECIMAL', ['9007199254740993.0', 1.5]],
  [['0.30000000000000004', '0.10000000000000001'], 'FLOAT', [0.30000000000000004, 0.1]],
  [['1.50000000000000000000', '2'], 'FLOAT', [1.5, 2]],
  [['1.23456789012345678901e-50', '1'], 'FLOAT', [Number('1.23456789012345678901e-50'), 1], 'PRECISION_LOST'],
])('reads %j as %s, as in CSV', async (...[numerals, type, values, ...codes]) => {
  const expected = { types: [type], rows: values.map((value) => [value]), codes };
  expect(await readTable(`[${numerals.map((numeral) => `{"x": ${numeral}}`)}]`)).toMatchObject(expected);
  expect(await readTable(`{"x": [${numerals}]}`)).toMatchObject(expected);
  expect((await readTable(`row,x\n${numerals.map((numeral) => `r,${numeral}\n`).join('')}`)).types[1]).toBe(
    type,
  );
});

it('keeps the digits of a list as text, unless they are a double’s', async () => {
  expect(await readTable('[{"x": [0.123456789012345678], "y": [0.10000000000000000555]}]')).toMatchObject({
    rows: [[['0.123456789012345678'], [0.1]]],
    codes: ['NUMBERS_AS_TEXT'],
  });
});
