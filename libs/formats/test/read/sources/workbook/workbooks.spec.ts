import * as sheetjs from '@e965/xlsx';
import { loadWorkbook } from '../../../../src/read/sources/xls/load-workbook.js';
import { failure, fixture, withFile } from '../../../support/files.js';
import { readTable } from '../../../support/read-table.js';
import { zipOf } from '../../../support/zip.js';

// test/fixtures/reading/workbook/make.py writes these with openpyxl, LibreOffice, pandas and xlwt.
const bytesOf = (name) => fixture(`workbook/${name}`);
const columnOf = ({ names, rows }, name) => rows.map((row) => row[names.indexOf(name)]);

describe.each(['xlsx', 'xls', 'ods'])('a report as %s', (ending) => {
  const read = (options) => readTable(bytesOf(`report.${ending}`), options);

  it('is read past its cover, with labels filled and quantities counted once', async () => {
    const { names, rows, file, warnings } = await read();
    expect(file).toMatchObject({ format: ending.toUpperCase(), sheet: 'Orders' });
    expect(names).toEqual(['region', 'year', 'item', 'remark', 'freight', 'sold', 'returned']);
    expect(rows).toEqual([
      ['North', 2023, 'bolt', 'late', 40, 1, 2],
      ['North', 2023, 'nut', 'ok', null, 3, 4],
      ['North', 2024, 'unknown', 'unknown', 15, 5, null],
      ['South', 2024, 'gear', 'ok', 20, 7, 8],
      ['South', 2024, 'axle', 'ok', 25, 9, 10],
    ]);
    expect(warnings.filter(({ code }) => /OTHER_SHEETS|MERGED|PADDED/.test(code))).toEqual([
      failure('OTHER_SHEETS', /"Survey 2024" looks like a cover.*"Survey 2024", "Lookup", "Values".*"sheet"/),
      failure('MERGED_CELLS', /cells in "region", "item", first at A5.*fillMergedCells to false/),
      failure('MERGED_CELLS', /numbers in "freight", "sold", first at E5.*fillMergedCells to true/),
      failure('MERGED_CELLS', /numbers in "year".*more than once/),
    ]);
  });

  it('fills all merged cells, or none, when told to', async () => {
    const [all, none] = [await read({ fillMergedCells: true }), await read({ fillMergedCells: false })];
    expect(columnOf(all, 'freight')).toEqual([40, 40, 15, 20, 25]);
    expect(columnOf(all, 'returned')).toEqual([2, 4, 5, 8, 10]);
    expect(all.warnings).toContainEqual(failure('MERGED_CELLS', /"freight".*more than once/));
    expect(columnOf(none, 'region')).toEqual(['North', null, null, 'South', null]);
    expect(none.codes).not.toContain('MERGED_CELLS');
  });
});

it.each(['xls', 'ods'])('reads each kind of cell in %s', async (ending) => {
  expect((await readTable(bytesOf(`report.${ending}`), { sheet: 'values' })).rows).toEqual([
    [
      '00501',
      0.125,
      -1234.5,
      true,
      '2024-02-29',
      '2024-02-29T10:30:15',
      '10:30:00',
      '27:30:00',
      'a  <b> & 한😀\nc',
      3,
      '#DIV/0!',
      7,
      7,
    ],
  ]);
});

it('fills the merged index that pandas writes', async () => {
  expect((await readTable(bytesOf('pandas.ods'))).rows).toEqual([
    ['N', 'a', 1.5],
    ['N', 'b', 2],
    ['S', 'c', 3],
  ]);
});

describe('xls', () => {
  it('is refused before it is parsed, if its cells would not fit in memory', async () => {
    const book = sheetjs.utils.book_new(sheetjs.utils.aoa_to_sheet(Array(100).fill(Array(100).fill(1))));
    const load = (memoryBytes) =>
      withFile(sheetjs.write(book, { type: 'buffer', bookType: 'xls' }), {}, ({ file }) =>
        loadWorkbook({ file, session: { options: { memoryBytes } } }),
      );
    expect((await load(2 ** 24)).SheetNames).toHaveLength(1);
    await expect(load(2 ** 22)).rejects.toMatchObject(failure('TOO_LARGE', /ASSAY_COMPUTE_MEMORY_MB/));
  });

  it('reads 1904 dates, also in a built-in East Asian format', async () => {
    const bytes = bytesOf('dates-1904.xls');
    expect((await readTable(bytes)).rows).toEqual([['2024-02-29']]);
    // The last style record, whose number format becomes 31: yyyy年m月d日.
    bytes.writeUInt16LE(31, bytes.lastIndexOf('e0001400', undefined, 'hex') + 6);
    expect((await readTable(bytes)).rows).toEqual([['2024-02-29']]);
  });

  it('is refused wherever it is cut', async () => {
    for (const name of ['report.xls', 'dates-1904.xls']) {
      const bytes = bytesOf(name);
      for (const share of [0.1, 0.3, 0.6, 0.8]) {
        await expect(readTable(bytes.subarray(0, Math.floor(share * bytes.length)))).rejects.toMatchObject(
          failure('UNREADABLE_FILE', /truncated/),
        );
      }
    }
  });
});

describe('ods', () => {
  const odsOf = (rows, others = {}) =>
    zipOf({
      mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
      'content.xml': `<office:document-content><table:table table:name="S">${rows}</table:table></office:document-content>`,
      ...others,
    });
  const row = (text, rows, columns) =>
    `<table:table-row table:number-rows-repeated="${rows}"><table:table-cell table:number-columns-repeated="${columns}">${text && `<text:p>${text}</text:p>`}</table:table-cell></table:table-row>`;

  it('expands repeated values, and not the empty rest of the sheet', async () => {
    const { rows } = await readTable(odsOf(row('7', 3, 2) + row('', 1_048_573, 16_384)));
    expect(rows).toEqual(Array(3).fill([7, 7]));
  });

  it.each([
    ['TOO_LARGE', /UNPACKED/, odsOf(row('x', 1_000_000, 5000))],
    ['TOO_LARGE', /COLUMNS/, odsOf(row('x', 1, 1e12))],
    ['TOO_LARGE', /rows/, odsOf(row('x', 1e8, 1))],
    ['TOO_LARGE', /LINE/, odsOf(row('<text:s text:c="999999999999"/>', 1, 1))],
    ['UNREADABLE_FILE', /damaged/, odsOf('<table:table-row>')],
    ['UNSUPPORTED_FILE', /password/, odsOf('', { 'META-INF/manifest.xml': '<manifest:encryption-data/>' })],
  ])('fails at once with %s %s', (code, pattern, bytes) =>
    expect(readTable(bytes)).rejects.toMatchObject(failure(code, pattern)),
  );
});
