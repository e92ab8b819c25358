import { BODY, FILE, HEADER } from '../../../support/people.js';
import { readBothWays, readLargeFile, readTable } from '../../../support/read-table.js';

describe('malformed rows', () => {
  const file = `${HEADER}"Ann\nLee",31,1.5\nBo,42\nCy,27,3\nDi,1,2,3\n"Ed,5,1\nFay,6,1\n"Gus",7,1\nHal, Jr,8,\nIo,9`;

  it('are rejected with their line and reason', async () => {
    const read = await readBothWays(file);
    expect(read.rows.map((row) => row[0])).toEqual(['Ann\nLee', 'Cy', 'Fay', 'Gus']);
    expect(read.rejected.map(({ line, reason, text }) => [line, reason, text])).toEqual([
      [4, 'Expected 3 fields, found 2.', 'Bo,42'],
      [6, 'Expected 3 fields, found 4.', 'Di,1,2,3'],
      [7, 'A quote is opened and never closed.', '"Ed,5,1'],
      [10, 'Expected 3 fields, found 4.', 'Hal, Jr,8,'],
      [11, 'Expected 3 fields, found 2.', 'Io,9'],
    ]);
    expect(read.warnings).toEqual([
      { code: 'ROWS_REJECTED', message: expect.stringMatching(/^5 malformed rows.*line 4/) },
    ]);
  });

  it('fail a strict read at the first', async () => {
    await expect(readTable(file, { strict: true })).rejects.toMatchObject({
      code: 'MALFORMED_ROW',
      message: expect.stringMatching(/line 4\./),
    });
  });

  it.each([
    ['Zed,1', 1],
    ['Zed,1,2,', 1],
    ['"Zed,1,2', 1],
    [',,', 0],
    [HEADER.trim(), 0],
  ])('are found deep in a large file: %s', async (line, rejected) => {
    const read = await readLargeFile(`${HEADER}${BODY.repeat(15_000)}${line}\n${BODY}`);
    expect(read.rowCount).toBe(45_003);
    expect(read.rejected.map((row) => row.line)).toEqual(Array(rejected).fill(45_002));
    expect(read.file.skipped).toHaveLength(1 - rejected);
  });

  it('are padded where the file regularly omits empty last fields', async () => {
    const ragged = `${FILE}Di,1\nEd,2\nFay,3\nGus,4,5\n`;
    expect(await readBothWays(ragged)).toMatchObject({ rejected: [], codes: ['SHORT_ROWS_PADDED'] });
    expect((await readBothWays(ragged, { padShortRows: false })).rejected).toHaveLength(3);
  });

  it('keep stray quotes as text', async () => {
    const read = await readBothWays('a,b\n"Big" Joe,1\n"a 5" nail, bent",2\n"he said "hi"",3\n');
    expect(read).toMatchObject({
      rows: [
        ['"Big" Joe', 1],
        ['a 5" nail, bent', 2],
        ['he said "hi"', 3],
      ],
      codes: ['STRAY_QUOTES'],
    });
  });

  it.each(['', '\n \n', HEADER, `\ufeff`, ',,\n,,\n'])('leave %j with no rows', async (content) => {
    await expect(readTable(content)).rejects.toMatchObject({ code: 'EMPTY_FILE' });
  });
});

describe('limits', () => {
  it('name their setting when exceeded', async () => {
    await expect(readTable(FILE, {}, { limits: { columns: 2 } })).rejects.toThrow(
      /3 columns.*ASSAY_MAX_COLUMNS/,
    );
    const long = `${HEADER}${BODY.repeat(100)}${'x'.repeat(3 * 2 ** 20)},1,2\n`;
    await expect(readTable(long, {}, { limits: { lineBytes: 2 ** 20 } })).rejects.toThrow(
      /line 302.*ASSAY_MAX_LINE_MB/,
    );
    expect((await readTable(long)).rows.at(-1)[0]).toHaveLength(3 * 2 ** 20);
  });
});
