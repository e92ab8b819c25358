import { failure, fixture } from '../../../support/files.js';
import { read, workbookOf } from './workbooks.js';

// Written by openpyxl.
const CELLS = fixture('workbook/cells.xlsx');

it('gives each kind of cell as canonical text', async () => {
  expect((await read(CELLS)).fields.flat()).toEqual([
    ...['0.1', '1234567.5', '1000000000000000000000', '00501', '012-34-5678', '0.125', '-5', 'true', 'false'],
    ...['2024-02-29', '2024-02-29 10:30:00', '2024-02-29 10:30:00.250', '2024-03-01 00:00:00'],
    ...['10:30:00', '27:30:00', '00:01:05', '1900-02-28', '1900-03-01', '2024-02-29'],
    ...['3', '#N/A', ' a<b & 😀\nc '],
  ]);
});

it.each(['1904', 'iso'])('reads %s dates', async (kind) => {
  const { fields } = await read(fixture(`workbook/dates-${kind}.xlsx`));
  expect(fields).toEqual([['2024-02-29', '1999-12-31 23:59:59', '10:30:00']]);
});

it.each([
  [0, '0.10000000000000001', '0.1'],
  [0, '1.2345678901234501E+17', '123456789012345010'],
  [0, '12345678901234567891', '12345678901234567891'],
  [14, '60', '1900-02-29'],
  [14, '1', '1900-01-01'],
  [14, '20240229', '20240229'],
  [22, '45351.999999999', '2024-03-01 00:00:00'],
  [31, '45351', '2024-02-29'],
  [32, '0.4375', '10:30:00'],
  [20, '45351.4375', '2024-02-29 10:30:00'],
  [46, '-1.5', '-36:00:00'],
  ['mm:ss.000', '0.00001', '00:00:00.864'],
  ['[=0]"";dd/mm/yy', '45351', '2024-02-29'],
  ['[$-F800]dddd\\, mmmm\\ dd\\, yyyy', '45351', '2024-02-29'],
  ['[Red][>100]0.0 m', '45351', '45351'],
  ['#,##0.00 USD', '45351', '45351'],
  ['00000\\-0000', '5011234', '00501-1234'],
  ['00000', '1.5', '1.5'],
])('reads format %j of %s as %s', async (format, value, text) => {
  const { fields } = await read(workbookOf(`<row><c s="1"><v>${value}</v></c></row>`, { format }));
  expect(fields).toEqual([[text]]);
});

it('reads strings of every kind, and cells without a reference', async () => {
  const strings = '<si><t/></si><si><r><t>東</t></r> <r><t>京</t></r><rPh><t>トウ</t></rPh></si>';
  const cells = `<row><c t="s"><v>1</v></c><c/><c t="inlineStr"><is><t>a_x000D_&#10;_x005F_x0041_&#x1F600;<![CDATA[&lt;]]></t></is></c></row>
    <row r="5"><c r="B5" t="str"><f>A1</f><v>x</v></c><c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v></v></c></row>`;
  expect(await read(workbookOf(cells, { strings }))).toMatchObject({
    rows: [
      { line: 1, fields: ['東京', '', 'a\r\n_x0041_😀&lt;'] },
      { line: 5, fields: ['', 'x', '2'] },
    ],
    warnings: [],
  });
});

it('takes the first visible sheet with data, and names the others', async () => {
  expect(await read(CELLS)).toMatchObject({
    sheet: 'Cells & more',
    warnings: [failure('OTHER_SHEETS', /in "Hidden", "1"\. .*"sheet"/)],
  });
});

it('takes a sheet by name before number', async () => {
  expect((await read(CELLS, { sheet: '2' })).sheet).toBe('Hidden');
  expect(await read(CELLS, { sheet: '1' })).toMatchObject({
    rows: [
      { line: 1, fields: ['merged', '', '', 'd'] },
      { line: 4, fields: ['', '2'] },
    ],
    warnings: [failure('FORMULAS_NOT_CALCULATED', /C4/)],
  });
  await expect(read(CELLS, { sheet: '5' })).rejects.toMatchObject(
    failure('INVALID_PARAMETER', /"Empty", "Hidden", "Cells & more", "1"/),
  );
});

it('warns of formulas whose results are placeholders', async () => {
  const bytes = workbookOf('<row><c><f>1+1</f><v>0</v></c></row>', {
    settings: '<calcPr fullCalcOnLoad="1"/>',
  });
  expect((await read(bytes)).warnings).toEqual([failure('FORMULAS_NOT_CALCULATED', /A1/)]);
});

it.each([
  ['EMPTY_FILE', '<row><c s="1"/></row>', {}],
  ['UNREADABLE_FILE', '<row><c><v>1</v></row>', {}],
  ['UNREADABLE_FILE', '<row><c t="s"><v>7</v></c></row>', {}],
  ['UNREADABLE_FILE', '<row r="2"><c><v>1</v></c></row><row r="1"><c><v>1</v></c></row>', {}],
  ['TOO_LARGE', '<row><c r="C1"><v>1</v></c></row>', { columns: 2 }],
  ['TOO_LARGE', '<row><c><v>123</v></c><c><v>456</v></c></row>', { lineBytes: 5 }],
  ['TOO_LARGE', '<row><c><v>1</v></c></row>'.repeat(100), { unpackedBytes: 2000 }],
])('fails with %s: %#', (code, rows, limits) =>
  expect(read(workbookOf(rows), {}, limits)).rejects.toMatchObject({ code }),
);
