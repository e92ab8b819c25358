import { readTable } from '../../../support/read-table.js';

describe('limits', () => {
  it('take 5,000 columns', async () => {
    const line = (cell) => Array.from({ length: 5000 }, (_unused, index) => cell(index)).join(',');
    const read = await readTable(
      [line((index) => `v${index}`), line((index) => index + 7), line((index) => index / 4)].join('\n'),
    );
    expect([read.names.length, read.rows[1][4999]]).toEqual([5000, 1249.75]);
  });
});
