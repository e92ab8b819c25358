import { readBothWays, readColumn, readLargeFile, readTable } from '../../support/read-table.js';

const named = async (name, texts, options) => {
  const read = await readBothWays(`row,${name}\n${texts.map((text) => `r,"${text}"\n`).join('')}`, options);
  return { ...read, type: read.types[1], values: read.rows.map((row) => row[1]) };
};

const codeFor = ([text]) => (text.includes(',') ? 'AMBIGUOUS_DECIMAL_MARK' : 'AMBIGUOUS_NUMBERS');

describe('text that looks like numbers', () => {
  it.each([[['192.168.100.101', '172.217.164.110']], [['10.100.200.250', '10.0.0.1', '192.168.100.101']]])(
    'keeps the addresses %j',
    async (texts) => {
      expect(await readColumn(texts)).toMatchObject({ values: texts, codes: [] });
      expect(await readColumn(texts, {}, ';')).toMatchObject({ values: texts, codes: [] });
    },
  );

  it('takes no decimal mark from addresses or lists', async () => {
    expect((await readBothWays('ip,load\n192.168.100.101,1.250\n')).rows).toEqual([
      ['192.168.100.101', 1.25],
    ]);
    expect((await readBothWays('to,load\n"1001,1002",1.250\n')).rows).toEqual([['1001,1002', 1.25]]);
  });

  it.each([
    ['x', ['101,205', '310,112,450', '207']],
    ['x', ['101 205', '310 112 450', '207']],
    ['x', ['1001,1002', '2040', '3100,1001']],
    ['member_ids', ['1,2', '3', '14,5']],
    ['x', ['1.1', '1.2', '1.10']],
    ['x', ['3.8', '3.9', '3.10', '3.11']],
    ['version', ['2.10', '2.11', '4.20']],
    ['x', ['12E3', '10E1', '22E5']],
    ['x', ['4821', '73e2', '9001']],
    ['phone', ['612.345.678', '698.765.432']],
  ])('keeps %s = %j, and names the option for numbers', async (name, texts) => {
    const read = await named(name, texts);
    expect(read).toMatchObject({ values: texts, codes: [codeFor(texts)] });
    expect(read.warnings[0].message).toMatch(/kept as text.*columnTypes/);
    expect((await named(name, texts, { columnTypes: [{ column: name, type: 'FLOAT' }] })).type).toBe('FLOAT');
  });

  it.each([
    [
      ['2.5', '2.50', '3.25'],
      [2.5, 2.5, 3.25],
    ],
    [
      ['1E3', '2E5'],
      [1000, 200000],
    ],
    [
      ['101,205,307', '310,112,450', '999,100,100'],
      [101205307, 310112450, 999100100],
    ],
  ])('reads %j as numbers, and names the option for text', async (texts, values) => {
    const read = await readColumn(texts);
    expect(read).toMatchObject({ values, codes: [codeFor(texts)] });
    expect(read.warnings[0].message).toMatch(/read as numbers.*STRING in columnTypes/);
  });

  it.each([
    [
      ['1.10', '1.20', '1.25'],
      [1.1, 1.2, 1.25],
    ],
    [
      ['1.1', '1.10', '1.05'],
      [1.1, 1.1, 1.05],
    ],
    [
      ['1.5', '2.50'],
      [1.5, 2.5],
    ],
    [
      ['12E3', '1.5E-2'],
      [12000, 0.015],
    ],
    [
      ['1.200.300.400', '1.100.200.250'],
      [1200300400, 1100200250],
    ],
    [
      ['950', '12,500', '120,500,000'],
      [950, 12500, 120500000],
    ],
  ])('has no doubt about %j', async (texts, values) => {
    expect(await readColumn(texts)).toMatchObject({ values, codes: [] });
  });

  it('compares the values of all the files', async () => {
    const read = await readTable(['v,k\n1.1,a\n1.2,b\n1.9,c\n', 'v,k\n1.10,a\n1.11,b\n']);
    expect([read.rows[3][0], read.codes]).toEqual(['1.10', ['AMBIGUOUS_NUMBERS']]);
  });

  it('has no doubt about a column that is named as an amount', async () => {
    expect(await named('price', ['1.10', '1.9'])).toMatchObject({ values: [1.1, 1.9], codes: [] });
    expect((await named('salary', ['105,000', '310,112,450'])).values).toEqual([105_000, 310_112_450]);
  });

  it('reads four decimals after a comma where semicolons separate the fields', async () => {
    expect(await readColumn(['1001,1002', '2040,5000'], {}, ';')).toMatchObject({
      values: [1001.1002, 2040.5],
      codes: [],
    });
  });
});

describe('long fractions', () => {
  it.each([
    [
      ['0.123456789012345678', '0.500000000000000000', '0.999999999999999999'],
      ['0.123456789012345678', 0.5, '0.999999999999999999'],
    ],
    [
      ['9007199254740.993', '9007199254740.992'],
      ['9007199254740.993', '9007199254740.992'],
    ],
  ])('keep every digit of %j', async (texts, values) => {
    const read = await readColumn(texts);
    expect(read).toMatchObject({ type: 'DECIMAL', codes: [] });
    expect(read.values.map(String)).toEqual(values.map(String));
  });

  it.each([
    [['0.30000000000000004', '0.0012345678901234567', '123456.78901234567']],
    [['0.10000000000000001', '2.5000000000000000000000']],
    [['1.000000000000000056e-01', '3.333333333333333148e-01']],
  ])('stay FLOAT where a double wrote %j', async (texts) => {
    expect(await readColumn(texts)).toMatchObject({ type: 'FLOAT', values: texts.map(Number), codes: [] });
  });

  it('are rounded with a warning where no DECIMAL holds them', async () => {
    expect((await readColumn([`0.${'123456789'.repeat(5)}`])).codes).toEqual(['PRECISION_LOST']);
    expect((await readColumn(['0.123456789012345678901', '1e-7'])).codes).toEqual(['PRECISION_LOST']);
  });
});

it.each([
  ['1.1', '1.10', '1.10'],
  ['1.10', '1.1', '1.1'],
  ['0.05', '0.123456789012345678', '0.123456789012345678'],
  ['1200', '12E3', '12E3'],
])('after many rows of %s, keeps a late %s', async (usual, late, value) => {
  const { lastRow } = await readLargeFile(`k,x\n${`a,${usual}\n`.repeat(60_000)}b,${late}\n`);
  expect(lastRow[1]).toBe(value);
});

describe('serial dates', () => {
  it.each(['date', 'OrderDate', 'created_at', 'Geburtsdatum'])('get a warning in %s', async (name) => {
    const read = await named(name, ['45292', '45351']);
    expect(read).toMatchObject({ values: [45292, 45351], codes: ['SERIAL_DATES'] });
    expect(read.warnings[0].message).toMatch(/45292 is 2024-01-01.*DATE in columnTypes/);
  });

  it('get a warning in JSON, and the option converts them', async () => {
    const file = '[{"date": 45292}, {"date": 45351}]';
    expect((await readTable(file)).codes).toEqual(['SERIAL_DATES']);
    const read = await readTable(file, { columnTypes: [{ column: 'date', type: 'DATE' }] });
    expect(read).toMatchObject({ rows: [['2024-01-01'], ['2024-02-29']], codes: [] });
  });

  it('get none under another name, or with other values', async () => {
    expect((await named('salary', ['45292', '45351'])).codes).toEqual([]);
    expect((await named('candidates', ['45292', '45351'])).codes).toEqual([]);
    expect((await named('date', ['20240101', '20240229'])).codes).toEqual([]);
  });

  it('are converted by the option, also among written dates', async () => {
    const as = (type) => ({ columnTypes: [{ column: 'x', type }] });
    expect(await readColumn(['45292', '2024-02-01', '45351', '7'], as('DATE'))).toMatchObject({
      values: ['2024-01-01', '2024-02-01', '2024-02-29'],
      rejected: [{ line: 5 }],
    });
    expect((await readColumn(['45292.3541666667'], as('TIMESTAMP'))).values).toEqual(['2024-01-01T08:30:00']);
  });
});

it('warns of times with and without a zone', async () => {
  const read = await readColumn(['2025-03-01T08:00:00-05:00', '2025-03-01T08:00:00']);
  expect(read).toMatchObject({
    values: ['2025-03-01T13:00:00', '2025-03-01T08:00:00'],
    codes: ['MIXED_TIME_ZONES'],
  });
  expect((await readColumn(['2025-03-01T08:00:00-05:00', '2025-03-01 08:00Z'])).codes).toEqual([]);
});

describe('a word that means missing in a file’s numbers', () => {
  const beside = async (word, texts, options) => {
    const lines = texts.map((text, index) => `${text},${index === 0 ? word : index}\n`);
    const read = await readBothWays(`x,n\n${lines.join('')}`, { headerRow: 1, ...options });
    return { ...read, values: read.rows.map(([value]) => value) };
  };

  it.each([
    ['NA', ['male', 'NA', 'female']],
    ['NA', ['M', 'NA', 'F']],
    ['NA', ['YES', 'NA', 'NO']],
    ['NA', ['NA', 'NA']],
    ['?', ['y', '?', 'n']],
    ['NULL', ['DE', 'NULL', 'NA']],
  ])('is missing in its text: %s in %j', async (word, texts) => {
    const read = await beside(word, texts);
    expect(read.values).toEqual(texts.map((text) => (text === word ? null : text)));
    expect(read.reading.columns[0]).toMatchObject({ column: 'x', nullWords: [word] });
    expect(read.codes).toEqual(word === 'NULL' ? ['NULL_WORD_KEPT'] : []);
  });

  it.each([
    ['NA', ['DE', 'NA', 'FR', 'ZA']],
    ['NA', ['EMEA', 'NA', 'APAC']],
    ['NA', ['K', 'Na', 'Cl']],
    ['-', ['+', '-', '+']],
  ])('stays among codes: %s in %j', async (word, texts) => {
    expect(await beside(word, texts)).toMatchObject({ values: texts, codes: ['NULL_WORD_KEPT'] });
  });

  it('stays in a column of countries that has nothing else', async () => {
    const read = await readBothWays('country,n\nNA,1\nNA,NA\n');
    expect(read).toMatchObject({
      rows: [
        ['NA', 1],
        ['NA', null],
      ],
      codes: ['NULL_WORD_KEPT'],
    });
  });

  it('gets a warning where it could be a code, and the option keeps it', async () => {
    const texts = ['LOW', 'NA', 'HIGH'];
    expect(await beside('NA', texts)).toMatchObject({
      values: ['LOW', null, 'HIGH'],
      codes: ['AMBIGUOUS_NULL_WORD'],
    });
    expect((await beside('NA', texts, { columnTypes: [{ column: 'x', type: 'STRING' }] })).values).toEqual(
      texts,
    );
  });

  it('is found late in a large file, and in a column that starts empty', async () => {
    const file = `sex,n,late\n${'male,1,\n'.repeat(60_000)}male,NA,NA\nmale,2,5\nNA,3,NA\n`;
    expect(await readLargeFile(file)).toMatchObject({
      types: ['STRING', 'INTEGER', 'INTEGER'],
      lastRow: [null, 3, null],
    });
    expect((await readTable(['sex,n\nmale,NA\nmale,1\n', 'sex,n\nNA,2\n'])).rows[2]).toEqual([null, 2]);
  });
});
