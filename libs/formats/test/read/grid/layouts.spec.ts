import { BODY, FILE, HEADER, NAMES, ROWS } from '../../support/people.js';
import { readBothWays, readTable } from '../../support/read-table.js';

describe('the same table', () => {
  it.each([
    ['plain', FILE, []],
    ['a byte-order mark', `\ufeff${FILE}`, []],
    ['UTF-16', Buffer.from(`\ufeff${FILE}`, 'utf16le'), []],
    ['CRLF', FILE.replaceAll('\n', '\r\n'), []],
    ['CR', FILE.replaceAll('\n', '\r'), []],
    ['mixed line ends', FILE.replace('\n', '\r\n').replace('5\n', '5\r'), []],
    ['no last line end', FILE.trim(), []],
    ...[';', '\t', '|', ', ', ' | '].map((delimiter) => [
      `the separator ${JSON.stringify(delimiter)}`,
      FILE.replaceAll(',', delimiter),
      [],
    ]),
    ['spaces in the rows only', HEADER + BODY.replaceAll(',', ', '), []],
    ['decimal commas', FILE.replaceAll(',', ';').replaceAll('.', ','), []],
    ['sep=', `sep=:\n${FILE.replaceAll(',', ':')}`, []],
    ['quotes', FILE.replace(/[^,\n]+/g, '"$&"'), []],
    ['single quotes', FILE.replace(/[^,\n]+/g, "'$&'"), []],
    ['spaces before quotes', FILE.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ', '), []],
    ['blank rows', `\n${HEADER}\n${BODY.replace('\n', '\n,,\n  \n')}\n,,\n`, []],
    ['a trailing separator', FILE.replaceAll('\n', ',\n'), []],
    ['trailing separators in the rows only', HEADER + BODY.replaceAll('\n', ',,\n'), []],
    ['a trailing separator in the header only', HEADER.replace('\n', ',\n') + BODY, []],
    ['an empty first column', FILE.replace(/^(?=.)/gm, ','), []],
    ['a title', `Staff\n${FILE}`, ['TITLE_SKIPPED']],
    ['a padded title', `Staff list,,\n,,\n${FILE}`, ['TITLE_SKIPPED']],
    ['a title with commas', `Staff, by age, 2024\n\n${FILE}`, ['TITLE_SKIPPED']],
    ['a title with many commas', `Staff, pupils, parents, and others, by age\n${FILE}`, ['TITLE_SKIPPED']],
    ['comments', `# made: today, at noon, by me\n# by: a tool\n${FILE}`, ['TITLE_SKIPPED']],
    ['metadata', `Report,Staff\nYear,2024\n\n${FILE}`, ['TITLE_SKIPPED']],
    ['metadata with no gap', `Report,Staff\nYear,2024\n${FILE}`, ['TITLE_SKIPPED']],
    ['group labels', `,Measures,\n${FILE}`, ['TITLE_SKIPPED']],
    ['units', `${HEADER},years,pts\n${BODY}`, ['UNITS_SKIPPED']],
    ['one unit', `${HEADER}-,(a),-\n${BODY}`, ['UNITS_SKIPPED']],
    ['descriptions', `${HEADER}Full name,Age last birthday,Test result\n${BODY}`, ['UNITS_SKIPPED']],
    ['a footnote', `${FILE}Source: the registry\n`, ['FOOTER_SKIPPED']],
    ['padded footnotes', `${FILE},,\nProvisional,,\n"Ages are\nrounded",,\n`, ['FOOTER_SKIPPED']],
    [
      'a footnote with commas',
      `${FILE}\nFigures are rounded, weighted, late, and provisional\n`,
      ['FOOTER_SKIPPED'],
    ],
    ['a row count', `${FILE}(3 rows)\n`, ['FOOTER_SKIPPED']],
    ['a code fence', `\`\`\`csv\n${FILE}\`\`\`\n`, ['TITLE_SKIPPED', 'FOOTER_SKIPPED']],
    ['a repeated header', FILE.replace('Bo', `${HEADER}Bo`), ['REPEATED_HEADER_SKIPPED']],
  ])('with %s', async (_what, file, codes) => {
    expect(await readBothWays(file)).toMatchObject({ names: NAMES, rows: ROWS, codes });
  });
});

it('reports what it detected and skipped', async () => {
  const { file } = await readTable(
    `Staff\n\n${HEADER.replaceAll(',', ';')};years;pts\n${BODY.replaceAll(',', ';')}\nSource: us\n`,
  );
  expect(file).toMatchObject({
    format: 'CSV',
    encoding: 'utf-8',
    delimiter: ';',
    headerRow: 3,
    dataRow: 5,
    rowCount: 3,
  });
  expect(file.skipped).toEqual([
    { kind: 'TITLE', firstLine: 1, count: 1, text: ['Staff'] },
    { kind: 'BLANK', firstLine: 2, count: 2, text: [] },
    { kind: 'UNITS', firstLine: 4, count: 1, text: [';years;pts'] },
    { kind: 'FOOTER', firstLine: 9, count: 1, text: ['Source: us'] },
  ]);
});

describe('data that looks like a title, units or a footnote', () => {
  it.each([
    ['a word in the first row', `${HEADER}Di,unknown,1\n${BODY}`, 4],
    ['one word twice in the first row', `${HEADER}Di,absent,absent\n${BODY}`, 4],
    ['an empty first row', `${HEADER}Di,,\n${BODY}`, 4],
    ['an empty last row', `${FILE}Di,,\n`, 4],
    ['an empty last row with a long name', `${FILE}The Isle of Man,,\n`, 4],
    ['an empty last row after an id', 'id,a,b\n1,2,3\n4,5,6\n7,,\n', 3],
    ['colours', 'colour,n\n#fff,1\n#000,2\n#abc,\n', 3],
    ['only text', 'city,country\nOslo,Norway\nRome,\nLyon,France\n', 3],
    ['a sparse first row with no header', '5,,,\n1,2,3,4\n6,7,8,10\n', 3],
  ])('stays: %s', async (_what, file, count) => {
    expect((await readBothWays(file)).rows).toHaveLength(count);
  });
});

describe('names', () => {
  it.each([
    ['a,a,A,a_2\n1,2,3,4\n', ['a', 'a_3', 'A_4', 'a_2'], ['COLUMN_RENAMED']],
    [',x, y \n0,1,2\n1,3,4\n', ['column_1', 'x', 'y'], []],
    ['"Total\n(net)",b\n1,2\n', ['Total (net)', 'b'], []],
    ['#id,name\n1,a\n2,b\n', ['#id', 'name'], []],
    [BODY, ['column_1', 'column_2', 'column_3'], ['NO_HEADER']],
    ['1,2,3\n4,5,6\n', ['column_1', 'column_2', 'column_3'], ['NO_HEADER']],
    ['x,p,q\ny,p,r\nx,s,q\n', ['column_1', 'column_2', 'column_3'], ['NO_HEADER']],
    ['land,2019,2020\nA,5,7\nB,1.5,2\n', ['land', '2019', '2020'], ['NUMERIC_HEADER']],
    ['A,2019,5\nB,2020,7\n', ['column_1', 'column_2', 'column_3'], ['NO_HEADER']],
    ['land,1/22/20,1/23/20\nA,5,7\nB,1,2\n', ['land', '1/22/20', '1/23/20'], []],
    ['x,y\nr1,1,2\nr2,3,4\n', ['column_1', 'x', 'y'], ['HEADER_TOO_SHORT']],
    [
      'id,men,,women,\n,n,%,n,%\na,1,2,3,4\nb,5,6,7,9\n',
      ['id', 'men n', 'men %', 'women n', 'women %'],
      ['MULTI_ROW_HEADER'],
    ],
    [
      ',2019,,2020,\nid,n,pct,n,pct\na,1,2,3,4\nb,5,6,7,9\n',
      ['id', '2019 n', '2019 pct', '2020 n', '2020 pct'],
      ['MULTI_ROW_HEADER'],
    ],
  ])('of %j', async (file, names, codes) => {
    expect(await readBothWays(file)).toMatchObject({ names, codes });
  });
});
