import { readBothWays } from '../../support/read-table.js';

describe('several files', () => {
  it('are matched by name, with types that suit all', async () => {
    const read = await readBothWays([
      'id,code,day,old\n1,12,01/02/2024,x\n',
      'CODE;Id;day;new\n007;2.5;13/02/2024;true\n',
    ]);
    expect(read.names).toEqual(['id', 'code', 'day', 'old', 'new']);
    expect(read.rows).toEqual([
      [1, '12', '2024-02-01', 'x', null],
      [2.5, '007', '2024-02-13', null, true],
    ]);
    expect(read.warnings.map((warning) => warning.message)).toEqual([
      expect.stringMatching(/"1.csv".*"new"/),
      expect.stringMatching(/"2.csv".*"old"/),
    ]);
  });

  it('may differ in format, and may have no rows', async () => {
    const read = await readBothWays([
      'a,b\n1.50,2\n',
      'a,b\n',
      '{"a": 3, "b": 9007199254740993}\n',
      'a,b\n4,0.5\n',
    ]);
    expect(read.rows).toEqual([
      [1.5, '2'],
      [3, '9007199254740993'],
      [4, '0.5'],
    ]);
    expect(read.codes).toContain('NO_ROWS');
  });
});
