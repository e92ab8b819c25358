import { readFileSync } from 'node:fs';
import { describeWithData, sharedFile } from '../../../../../../test/support/shared-data.js';
import { openSheet } from '../../../../src/read/sources/xlsx/open-sheet.js';
import { failure, fixture, withFile } from '../../../support/files.js';
import { zipOf } from '../../../support/zip.js';

// Written by openpyxl.
const CELLS = fixture('workbook/cells.xlsx');

const read = (bytes, options = {}, limits = {}) =>
  withFile(bytes, { options, limits }, async (context, warnings) => {
    const opened = await openSheet(context);
    for await (const _ of opened.rows()) break;
    const rows = [];
    for await (const batch of opened.rows()) rows.push(...batch);
    return { sheet: opened.sheet, rows, fields: rows.map(({ fields }) => fields), warnings };
  });

/** A workbook in which every element has a namespace prefix. Style 1 has the given format. */
function workbookOf(rows, { strings = '', format = 0, settings = '' } = {}) {
  const part = (root, body) =>
    `<${root} xmlns:x="urn:main" xmlns:r="urn:r">${body}</${root}>`.replace(/<(\/?)(?=\w)/g, '<$1x:');
  const isCustom = typeof format === 'string';
  const custom = isCustom ? `<numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts>` : '';
  return zipOf({
    'xl/workbook.xml': part('workbook', `<sheets><sheet name="S" r:id="a"/></sheets>${settings}`),
    'xl/_rels/workbook.xml.rels': part(
      'Relationships',
      '<Relationship Id="a" Type="r/worksheet" Target="/xl/S.xml"/>',
    ),
    'xl/s.xml': part('worksheet', `<sheetData>${rows}</sheetData>`),
    'xl/sharedStrings.xml': part('sst', strings),
    'xl/styles.xml': part(
      'styleSheet',
      `${custom}<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="${isCustom ? 164 : format}"/></cellXfs>`,
    ),
  });
}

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

it('reads more shared strings than it keeps in memory', async () => {
  const texts = Array.from({ length: 4000 }, (_, index) => `é${index}`.padEnd(10_000, 'x'));
  const strings = texts.map((text) => `<si><t>${text}</t></si>`).join('');
  const rows = texts.map((_, index) => `<row><c t="s"><v>${3999 - index}</v></c></row>`).join('');
  const { fields } = await read(workbookOf(rows, { strings }));
  expect(fields.flat().join() === texts.toReversed().join()).toBe(true);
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

describeWithData('a census workbook', () => {
  it('has the published populations', async () => {
    const { fields } = await read(readFileSync(sharedFile('messy/us_census_states.xlsx')));
    const areas = fields.filter((row) => row[0] && /^\d+$/.test(row[12]));
    expect(areas).toHaveLength(57);
    expect(areas.reduce((sum, row) => sum + Number(row[12]), 0)).toBe(987_912_263);
  });
});
