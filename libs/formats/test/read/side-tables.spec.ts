import { failure, fixture } from '../support/files.js';
import { readTable } from '../support/read-table.js';
import { zipOf } from '../support/zip.js';

const DATA = 'name,unit_price,qty\nbolt,1.5,3\nnut,0.25,4\n';
const ROWS = [
  ['bolt', 1.5, 3],
  ['nut', 0.25, 4],
];
const LONG = 'What the thing is, told at a length that makes this file the larger one. '.repeat(3);

it.each([
  ['a.csv', `name,meaning\nname,"${LONG}"\nUnit Price,in euros\nqty,pieces\n`],
  ['b.csv', `position,field,type\n1,name,"${LONG}"\n2,unit_price,float\n3,qty,int\n`],
  ['c.csv', 'name,qty,text\nname,9,Part\nunit_price,9,Euros\nqty,8,Pieces\n'],
  ['Codebook.csv', `code,label\n1,"${LONG}"\n2,no\n`],
  ['data_description.txt', `name: ${LONG}\n\n  qty, in pieces\n`],
  [
    'how we measured.txt',
    'We counted the parts on the shelves.\nThen we counted them again to be sure.\nThat was all.\n',
  ],
  ['metadata.json', `{"name": "parts", "about": "${LONG}", "version": 2}`],
  ['variables.txt', '\n\n'],
  ['lookup/part-0.csv', 'shop,city\n1,Oslo\n'],
  ['shops.csv', 'shop,city\n1,Oslo\n'],
])('leaves out %s, and names it and the option', async (name, content) => {
  const { rows, warnings } = await readTable(zipOf({ [name]: content, 'out/part-0.csv': DATA }));
  expect(rows).toEqual(ROWS);
  expect(warnings).toEqual([failure('FILE_SKIPPED', new RegExp(`holds "${name}".*"entries"`))]);
});

it('leaves out a dictionary beside large files of any format', async () => {
  const records = Array.from({ length: 10_000 }, (_, n) => ({ n, word: 'w' }));
  const dictionary = 'field,meaning\nn,a number\nword,a word\n';
  for (const [content, rowCount] of [
    [JSON.stringify(records, null, 1), 10_000],
    [fixture('arrow/lz4.feather'), 5000],
  ]) {
    const { reading } = await readTable(zipOf({ data: content, 'a.csv': dictionary }));
    expect(reading.files).toMatchObject([{ name: 'data', rowCount }]);
  }
});

it('merges files whose columns differ somewhat, whatever their names', async () => {
  const { names, rows, codes } = await readTable(
    zipOf({
      'a.csv': DATA,
      'b.csv': 'Name,colour,qty\naxle,red,1\n',
      'notes.csv': 'name,unit_price\ngear,9\n',
    }),
  );
  expect(names).toEqual(['name', 'unit_price', 'qty', 'colour']);
  expect(rows.map(([name]) => name)).toEqual(['bolt', 'nut', 'axle', 'gear']);
  expect(new Set(codes)).toEqual(new Set(['COLUMNS_DIFFER']));
});

it('keeps a damaged file, so that its error is reported', () =>
  expect(
    readTable(zipOf({ 'a.csv': DATA, 'b.arrow': fixture('arrow/zstd.arrow').subarray(0, 900) })),
  ).rejects.toMatchObject(failure('UNREADABLE_FILE', /"b.arrow"/)));

describe('the option entries', () => {
  const ARCHIVE = zipOf({
    'd/a (1).csv': 'x\n1\n',
    'd/e/b.CSV': 'y\n2\n',
    'd/README.txt': 'z\n3\n',
    'd/old.dta': fixture('unpack/table.dta'),
    'more.zip': zipOf({ 'c.csv': 'x\n4\n', 'd.tsv': 'x\n5\n' }),
  });

  it.each([
    ['*.csv', ['d/a (1).csv', 'd/e/b.CSV', 'more.zip/c.csv']],
    ['d/*.csv', ['d/a (1).csv']],
    ['d/**/{b,c}.csv', ['d/e/b.CSV']],
    ['d/a (1).csv', ['d/a (1).csv']],
    ['README.txt', ['d/README.txt']],
    ['more.zip', ['more.zip/c.csv', 'more.zip/d.tsv']],
    ['more.zip/*.tsv', ['more.zip/d.tsv']],
  ])('%s chooses %j', async (entries, names) => {
    const { reading, codes } = await readTable(ARCHIVE, { entries });
    expect(reading.files.map(({ name }) => name)).toEqual(names);
    expect(codes).not.toContain('FILE_SKIPPED');
  });

  it('lists the files if none matches', () =>
    expect(readTable(ARCHIVE, { entries: '*.json' })).rejects.toMatchObject(
      failure('INVALID_PARAMETER', /"\*.json".*"d\/e\/b.CSV".*"more.zip\/c.csv"/),
    ));
});
