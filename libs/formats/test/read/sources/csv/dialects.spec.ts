import { BODY, FILE, HEADER, NAMES, ROWS } from '../../../support/people.js';
import { readBothWays, readTable } from '../../../support/read-table.js';

describe('delimiters', () => {
  it.each([
    [
      'a;b\n1,5;2,5\n3,5;4,5\n',
      [
        [1.5, 2.5],
        [3.5, 4.5],
      ],
    ],
    [
      '1,5;2,5\n3,5;4,5\n',
      [
        [1.5, 2.5],
        [3.5, 4.5],
      ],
    ],
    [
      'id,tags\n1,a|b|c\n2,d|e|f\n',
      [
        [1, 'a|b|c'],
        [2, 'd|e|f'],
      ],
    ],
    [
      'id,note\n1,a;b\n2,c;d\n',
      [
        [1, 'a;b'],
        [2, 'c;d'],
      ],
    ],
    ['id\tplace, state\n1\tRome, GA\n', [[1, 'Rome, GA']]],
    ['amount\n1,5\n2,25\n3\n', [[1.5], [2.25], [3]]],
    ['name\nSmith, Jo\nDoe, Al\n', [['Smith, Jo'], ['Doe, Al']]],
    ['x\n1\n""\n3\n', [[1], [null], [3]]],
    [
      'a,b\n"x\r\ny","say ""hi"""\n5\'2",z\n',
      [
        ['x\r\ny', 'say "hi"'],
        ['5\'2"', 'z'],
      ],
    ],
    [
      'a,b\n"say \\"hi\\", you",1\n"C:\\\\",2\n',
      [
        ['say "hi", you', 1],
        ['C:\\', 2],
      ],
    ],
    [
      'a,b\n"C:\\",1\n"D:\\",2\n',
      [
        ['C:\\', 1],
        ['D:\\', 2],
      ],
    ],
  ])('in %j', async (file, rows) => {
    expect((await readBothWays(file)).rows).toEqual(rows);
  });

  it('warns of one column that looks like several, and takes the option', async () => {
    const file = 'a  b\n1  "x y"\n 2 z\n';
    expect((await readTable('a b\nx y\nz w\n')).codes).toContain('ONE_COLUMN');
    expect((await readTable(file, { delimiter: ' ' })).rows).toEqual([
      [1, 'x y'],
      [2, 'z'],
    ]);
    expect((await readTable('a::b\n1::"x::y"\n', { delimiter: '::' })).rows).toEqual([[1, 'x::y']]);
  });
});

describe('options', () => {
  it('override each guess about rows', async () => {
    expect(await readBothWays(BODY, { headerRow: 1 })).toMatchObject({
      names: ['Ann', '31', '1.5'],
      codes: [],
    });
    expect((await readBothWays(FILE, { headerRow: 0 })).rows).toHaveLength(4);
    expect(await readBothWays(`${'junk,1,2\n'.repeat(500)}${FILE}`, { headerRow: 501 })).toMatchObject({
      rows: ROWS,
      codes: [],
    });
    expect(await readBothWays(FILE, { dataRow: 3, skipFooter: 1 })).toMatchObject({
      names: NAMES,
      rows: [ROWS[1]],
      codes: [],
    });
    expect((await readBothWays(`${HEADER},years,pts\n${BODY}`, { dataRow: 2 })).rows).toHaveLength(4);
    expect((await readBothWays(`${FILE}\nNote: x,,\n`, { skipFooter: 0 })).rows).toHaveLength(4);
    expect((await readBothWays('a,b\n"x,1\n', { quote: 'none' })).rows).toEqual([['"x', 1]]);
    await expect(readTable(FILE, { headerRow: 9 })).rejects.toMatchObject({ code: 'INVALID_PARAMETER' });
  });

  it.each([
    ['labelled', 'Total,100,6.75'],
    ['that only adds up', 'الإجمالي,100,6.75'],
  ])('are named for a total row %s', async (_what, total) => {
    const file = `${FILE}${total}\nSource: us\n`;
    const { warnings } = await readBothWays(file);
    expect(warnings.at(-1)).toEqual({
      code: 'TOTAL_ROW',
      message: expect.stringMatching(/row 4.*skipFooter to 2/),
    });
    expect(await readBothWays(file, { skipFooter: 2 })).toMatchObject({ rows: ROWS, codes: [] });
  });

  it('see no total in a film’s title', async () => {
    expect((await readBothWays(`${FILE}Total Recall,5,1\n`)).codes).toEqual([]);
  });
});
