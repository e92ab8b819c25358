import { readBothWays, readColumn, readLargeFile, readTable } from '../../support/read-table.js';

describe('numbers', () => {
  it.each([
    [['1', '-20', '0', ' 7 ', '+3'], 'INTEGER', [1, -20, 0, 7, 3]],
    [['1', '2.5', '.5', '1e3', '-1.5E-2', '3.'], 'FLOAT', [1, 2.5, 0.5, 1000, -0.015, 3]],
    [['1,234,567', '12', '-1,000'], 'INTEGER', [1234567, 12, -1000]],
    [['1,234.50', '12,34,567.25'], 'FLOAT', [1234.5, 1234567.25]],
    [['1.234,5', '0,25', '1.000'], 'FLOAT', [1234.5, 0.25, 1000]],
    [['1 234,5', '1\u00a0000\u00a0000', '1,5e3'], 'FLOAT', [1234.5, 1e6, 1500]],
    [["1'234.5", '2'], 'FLOAT', [1234.5, 2]],
    [['$1,200.50', '-$3', '$-4', '($5.25)', '6'], 'FLOAT', [1200.5, -3, -4, -5.25, 6]],
    [['12,50 €', '-3,00 €'], 'FLOAT', [12.5, -3]],
    [['EUR 5', 'EUR 1'], 'INTEGER', [5, 1]],
    [['7%', '14.5 %', '-0.07%', '0'], 'FLOAT', [0.07, 0.145, -0.0007, 0]],
    [['−5', '6-', '(7)'], 'INTEGER', [-5, -6, -7]],
    [['1.5', 'inf', '-Infinity'], 'FLOAT', [1.5, 'Infinity', '-Infinity']],
    [['1,5', '-inf'], 'FLOAT', [1.5, '-Infinity']],
    [
      ['9223372036854775807', '-9223372036854775808'],
      'INTEGER',
      ['9223372036854775807', '-9223372036854775808'],
    ],
    [['12345678901234567', '1.5'], 'DECIMAL', ['12345678901234567.0', 1.5]],
    [['1', 'NA', 'null', '?', '-', ' ', '#DIV/0!', 'NaN', ''], 'INTEGER', [1, ...Array(8).fill(null)]],
  ])('reads %j as %s', async (texts, type, values) => {
    expect(await readColumn(texts)).toMatchObject({ type, values, codes: [] });
  });

  it.each([
    [['007', '12']],
    [['12', '003.1']],
    [['1', '9223372036854775808']],
    [['+4915112345678', '+33123456789']],
    [['1e999', '2']],
    [['0x1F', '0x20']],
    [['1_000', '2_000']],
    [['1.2.3', '1.10.2']],
    [['yes', 'no']],
    [['3:1', '2:0']],
    [['Infinity', 'Inf']],
    [['2024-01', '2024-02']],
  ])('keeps %j as text', async (texts) => {
    expect(await readColumn(texts)).toMatchObject({ type: 'STRING', values: texts });
  });

  it.each([[['$5', '€6']], [['5%', '0.5']], [['1.5', '2,5']], [['1', '2', '3', 'about 4']]])(
    'keeps %j as text, and says why',
    async (texts) => {
      const read = await readColumn(texts);
      expect(read).toMatchObject({ values: texts, codes: ['MIXED_VALUES'] });
      expect(read.warnings[0].message).toContain('columnTypes');
    },
  );

  it('warns of an ambiguous decimal mark, unless other values decide it', async () => {
    expect(await readColumn(['1,234', '5,678'])).toMatchObject({
      values: [1234, 5678],
      codes: ['AMBIGUOUS_DECIMAL_MARK'],
    });
    expect(await readColumn(['1,234', '5,678'], {}, ';')).toMatchObject({
      values: [1.234, 5.678],
      codes: ['AMBIGUOUS_DECIMAL_MARK'],
    });
    expect(await readColumn(['1.234', '5.678'], {}, ';')).toMatchObject({
      values: [1.234, 5.678],
      codes: ['AMBIGUOUS_DECIMAL_MARK'],
    });
    expect(await readColumn(['1.234', '5.678'])).toMatchObject({ values: [1.234, 5.678], codes: [] });
    expect(await readColumn(['1.234', '5.678'], { decimalMark: ',' })).toMatchObject({
      values: [1234, 5678],
      codes: [],
    });
    expect(await readBothWays('a;b\n1.234;0,5\n')).toMatchObject({ rows: [[1234, 0.5]], codes: [] });
  });

  it('reports what it changed', async () => {
    expect((await readColumn(['£1,000.5', 'n/a'])).reading.columns).toEqual([
      {
        column: 'x',
        decimalMark: '.',
        dateFormat: null,
        nullWords: ['n/a'],
        notes: [expect.stringMatching(/Thousands/), expect.stringMatching(/£/)],
      },
    ]);
  });
});

describe('text', () => {
  it('is never destroyed, and the warnings name the options', async () => {
    const texts = ['NA', 'DE', 'null', ' ', '-', ' FR'];
    const read = await readColumn(texts);
    expect(read).toMatchObject({ values: texts, codes: ['NULL_WORD_KEPT', 'SPACES_KEPT'] });
    expect((await readColumn(texts, { nullWords: ['null'], trim: true })).values).toEqual([
      'NA',
      'DE',
      null,
      null,
      '-',
      'FR',
    ]);
    expect((await readColumn(['NA', 'NA'])).values).toEqual(['NA', 'NA']);
  });

  it('lets nullWords name a number', async () => {
    expect((await readColumn(['-200', '1,5', '-200,0'], { nullWords: ['-200'] })).values).toEqual([
      null,
      1.5,
      null,
    ]);
    expect(await readColumn(['1', 'NA', 'x'], { nullWords: ['x'] })).toMatchObject({
      values: ['1', 'NA', null],
    });
  });
});

it('reads booleans in any case', async () => {
  expect((await readColumn(['true', 'FALSE', 'True', 'fAlSe ', 'NA'])).values).toEqual([
    true,
    false,
    true,
    false,
    null,
  ]);
});

describe('dates', () => {
  it.each([
    '2024-01-31',
    '2024/1/31',
    '2024.01.31',
    '31/01/2024',
    '1/31/2024',
    '31-01-2024',
    '31.1.2024',
    '31. 1. 2024',
    '31 Jan 2024',
    '31-JAN-2024',
    '31JAN2024',
    '31st January 2024',
    'January 31st, 2024',
    'Jan. 31, 2024',
    'Wednesday, 31 January 2024',
    '2024-Jan-31',
    '2024年1月31日',
  ])('reads %s', async (text) => {
    expect(await readColumn([text, ''])).toMatchObject({
      type: 'DATE',
      values: ['2024-01-31', null],
      codes: [],
    });
  });

  it('knows each month by name', async () => {
    const months =
      'January February March April May June July August September October November December'.split(' ');
    const expected = months.map((_month, index) => `2024-${String(index + 1).padStart(2, '0')}-02`);
    expect((await readColumn(months.map((month) => `${month} 2nd, 2024`))).values).toEqual(expected);
    expect((await readColumn(months.map((month) => `2 ${month.slice(0, 3)} 2024`))).values).toEqual(expected);
  });

  it.each([
    ['2024-01-31T22:05:09.25', '2024-01-31T22:05:09.25'],
    ['2024-01-31 22:05', '2024-01-31T22:05:00'],
    ['2024-01-31T22:05:09Z', '2024-01-31T22:05:09'],
    ['2024-01-31T22:05:09.000-07:00', '2024-02-01T05:05:09'],
    ['Wed, 31 Jan 2024 00:10:00 +0530', '2024-01-30T18:40:00'],
    ['1/31/2024 12:05 AM', '2024-01-31T00:05:00'],
    ['1/31/2024, 1:05:09 pm', '2024-01-31T13:05:09'],
    ['31.01.2024 12:00:00,5 UTC', '2024-01-31T12:00:00.5'],
  ])('reads %s as a timestamp', async (text, value) => {
    expect(await readColumn([text])).toMatchObject({ type: 'TIMESTAMP', values: [value] });
  });

  it('reads times', async () => {
    expect(await readColumn(['09:05', '11:30 PM', '23:59:59.5'])).toMatchObject({
      type: 'TIME',
      values: ['09:05:00', '23:30:00', '23:59:59.5'],
    });
    expect((await readColumn(['10:00:00', '27:30:00'])).type).toBe('STRING');
  });

  it('finds the order of day and month wherever the deciding row is', async () => {
    expect(await readColumn(['01/02/2024', '13/02/2024'])).toMatchObject({
      values: ['2024-02-01', '2024-02-13'],
      codes: [],
    });
    expect(await readColumn(['02/13/2024', '01/02/2024'])).toMatchObject({
      values: ['2024-02-13', '2024-01-02'],
      codes: [],
    });
    expect((await readBothWays('a,b\n01/02/2024,25/12/2024\n')).rows).toEqual([['2024-02-01', '2024-12-25']]);
  });

  it('warns when the order is ambiguous, and takes dateFormat', async () => {
    const texts = ['01/02/2024', '03/04/2024'];
    const { warnings } = await readColumn(texts);
    expect(warnings).toEqual([
      { code: 'AMBIGUOUS_DATE_ORDER', message: expect.stringMatching(/"x".*month first.*dateFormat to DMY/) },
    ]);
    for (const dateFormat of ['DMY', '%d/%m/%Y', 'dd/MM/yyyy', 'dd/mm/yyyy']) {
      expect(await readColumn(texts, { dateFormat })).toMatchObject({
        values: ['2024-02-01', '2024-04-03'],
        codes: [],
      });
    }
    expect((await readColumn(['01/01/2024', '02/02/2024'])).codes).toEqual([]);
    expect((await readColumn(['20240131'], { dateFormat: 'yyyyMMdd' })).values).toEqual(['2024-01-31']);
    await expect(readColumn(texts, { dateFormat: 'soon' })).rejects.toMatchObject({
      code: 'INVALID_PARAMETER',
    });
  });

  it('says how it read a short year', async () => {
    expect(await readColumn(['24-01-15', '31-12-99'])).toMatchObject({
      values: ['2015-01-24', '1999-12-31'],
      codes: ['TWO_DIGIT_YEAR'],
    });
    expect(await readColumn(['24-01-15'], { dateFormat: 'YMD' })).toMatchObject({
      values: ['2024-01-15'],
      codes: [],
    });
  });

  it.each([[['2024-02-28', '2024-02-29', '2023-02-29']], [['13/01/2024', '01/13/2024']]])(
    'keeps %j as text',
    async (texts) => {
      expect(await readColumn(texts)).toMatchObject({ values: texts, codes: ['MIXED_VALUES'] });
    },
  );
});

describe('a late row of a large file', () => {
  const ROWS = 60_000;
  it.each([
    ['7', '7.5', 'FLOAT', 7, 7.5],
    ['7', '007', 'STRING', '7', '007'],
    ['7', '1e3', 'FLOAT', 7, 1000],
    ['7', '0x1F', 'STRING', '7', '0x1F'],
    ['7', 'NA', 'INTEGER', 7, null],
    ['7.50', 'seven', 'STRING', '7.50', 'seven'],
    ['7.5', '12345678901234567', 'DECIMAL', 7.5, '12345678901234567.0'],
    ['7.500', '"1.234,5"', 'FLOAT', 7500, 1234.5],
    ['true', 't', 'STRING', 'true', 't'],
    ['2024-01-02', '2024-01-02 10:00:00', 'TIMESTAMP', '2024-01-02T00:00:00', '2024-01-02T10:00:00'],
    [
      '2024-01-02 10:00:00',
      '2024-01-02 10:00:00+02:00',
      'TIMESTAMP',
      '2024-01-02T10:00:00',
      '2024-01-02T08:00:00',
    ],
    ['01/02/2024', '13/02/2024', 'DATE', '2024-02-01', '2024-02-13'],
    ['', '5', 'INTEGER', null, 5],
    ['', 'word', 'STRING', null, 'word'],
    ['NA', '5', 'INTEGER', null, 5],
    ['a', Buffer.from('é', 'latin1'), 'STRING', 'a', 'é'],
  ])('after %j, %j makes it %s', async (usual, late, type, first, last) => {
    const file = Buffer.concat(
      [`k,x,z\n${`a,${usual},1\n`.repeat(ROWS)}b,`, late, ',2\n'].map((part) => Buffer.from(part)),
    );
    const { types, firstRow, lastRow, rowCount } = await readLargeFile(file);
    expect([types[1], firstRow[1], lastRow[1], rowCount]).toEqual([type, first, last, ROWS + 1]);
  });
});

describe('columnTypes', () => {
  const as = (type) => ({ columnTypes: [{ column: 'x', type }] });

  it.each([
    ['STRING', ['1.50', 'NA'], ['1.50', 'NA']],
    ['INTEGER', ['007', '12.0', '1,000', 'NA'], [7, 12, 1000, null]],
    ['FLOAT', ['1', '$2'], [1, 2]],
    ['FLOAT', ['', ''], [null, null]],
    ['DECIMAL', ['0.12345678901234567891', '2'], ['0.12345678901234567891', 2]],
    ['BOOLEAN', ['Yes', 'n', '1', '0'], [true, false, true, false]],
    ['TIMESTAMP', ['2024-01-31'], ['2024-01-31T00:00:00']],
    ['TIME', ['3:45'], ['03:45:00']],
  ])('gives %s to %j', async (type, texts, values) => {
    expect(await readColumn(texts, as(type))).toMatchObject({ type, values, rejected: [] });
  });

  it('rejects the rows that do not convert, and rounds nothing', async () => {
    const read = await readColumn(['1', '2.5', 'three', '4'], as('INTEGER'));
    expect(read.values).toEqual([1, 4]);
    expect(read.rejected).toEqual([
      { file: null, line: 3, reason: 'Column "x" is to be INTEGER, but has "2.5".', text: 'r1,2.5' },
      { file: null, line: 4, reason: 'Column "x" is to be INTEGER, but has "three".', text: 'r2,three' },
    ]);
    await expect(readColumn(['1', 'two'], { ...as('INTEGER'), strict: true })).rejects.toThrow(/line 3/);
    await expect(readColumn(['a'], as('DATE'))).rejects.toMatchObject({ code: 'UNREADABLE_FILE' });
  });

  it('suggests the nearest name', async () => {
    await expect(
      readTable('price\n1\n', { columnTypes: [{ column: 'prize', type: 'FLOAT' }] }),
    ).rejects.toThrow(/Did you mean "price"/);
  });
});
