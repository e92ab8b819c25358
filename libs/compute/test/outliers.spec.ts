import { checkOutliers, OutliersSpec, OutliersStep, parseInput } from '#contract';
import { loadModel, PredictionNotes } from '#ml';
import { readColumnChunks } from '#tables';
import { allRows, inSession, tableOf } from '../../tables/test/support.js';
import { detect, detectIn } from './outliers-support.js';

const TYPES = { id: 'INTEGER', a: 'FLOAT', b: 'INTEGER', same: 'FLOAT', word: 'STRING' };
// Rows 7 and 4000 are odd in one column each, 9 is infinite, and 11 to 13 lack values.
const PLANTED = `SELECT i AS id,
  CASE i WHEN 7 THEN 90 WHEN 9 THEN '-inf'::DOUBLE WHEN 11 THEN NULL WHEN 12 THEN 'nan'::DOUBLE WHEN 13 THEN NULL ELSE (i * 37 % 101) / 100 END AS a,
  CASE i WHEN 4000 THEN -9000 WHEN 13 THEN NULL ELSE i * 13 % 53 END AS b,
  CASE WHEN i <> 13 THEN 0.1::DOUBLE END AS same, 'w' AS word FROM range(5000) t(i)`;
const column = (type, values) => `SELECT unnest([${values.map((value) => `'${value}'`)}]::${type}[]) AS x`;

describe.each([
  [{ method: 'IQR' }, 1],
  [{ method: 'Z_SCORE' }, 1],
  [{ method: 'DBSCAN', eps: 0.5 }, 3],
  [{ method: 'ISOLATION_FOREST', treeCount: 30, contamination: 0.02 }, 1],
])('%j', (options, unjudgedRowCount) => {
  const isForest = options.method === 'ISOLATION_FOREST';

  it('takes a column named rowid', async () => {
    const { rows } = await detect(
      'SELECT range * 0.5::DOUBLE AS "rowid" FROM range(3)',
      { rowid: 'FLOAT' },
      options,
    );
    expect(rows.map(({ rowid }) => rowid)).toEqual([0, 0.5, 1]);
  });

  it('flags outliers with their columns, counts missing values, and removes just the flagged rows', () =>
    inSession(async (session) => {
      const table = await tableOf(session, PLANTED, TYPES);
      const { result, rows, flagged, codes } = await detectIn(session, table, options);
      expect(result).toMatchObject({
        usedColumns: ['a', 'b', 'same'],
        rowCount: 5000,
        incompleteRowCount: 3,
        unjudgedRowCount,
      });
      expect(codes).toEqual(['COLUMNS_LEFT_OUT', 'MISSING_VALUES']);
      expect(result.outlierCount).toBe(flagged.length);
      expect(rows[9]).toMatchObject({ is_outlier: true, outlier_columns: ['a'] });
      if (!isForest) {
        expect(flagged.map((row) => [row.id, row.outlier_columns])).toEqual([
          [7, ['a']],
          [9, ['a']],
          [4000, ['b']],
        ]);
      }
      expect(rows.filter((row) => Number(row.outlier_score) > result.scoreThreshold)).toEqual(flagged);
      expect(rows[13]).toMatchObject({ is_outlier: false, outlier_score: null, outlier_columns: [] });

      const removed = await detectIn(session, table, { ...options, action: 'REMOVE' });
      expect(removed.table.columns).toEqual(table.columns);
      expect(removed.rows).toEqual((await allRows(session, table)).filter(({ id }) => !rows[id].is_outlier));
    }));

  it('replaces the columns of an earlier run, and does not examine them', () =>
    inSession(async (session) => {
      const first = await detectIn(session, await tableOf(session, `${PLANTED} LIMIT 200`, TYPES), options);
      const second = await detectIn(session, first.table, options);
      expect([second.table.columns, second.rows, second.codes]).toEqual([
        first.table.columns,
        first.rows,
        first.codes,
      ]);
    }));

  it('takes tables with no rows, no ranges or no values', () =>
    inSession(async (session) => {
      const empty = await tableOf(session, `${PLANTED} LIMIT 0`, TYPES);
      for (const table of [empty, { ...empty, ranges: [] }]) {
        const found = await detectIn(session, table, options);
        expect([found.rows, found.result.outlierCount, found.table.columns[5].name]).toEqual([
          [],
          0,
          'is_outlier',
        ]);
      }
      const blank = await tableOf(session, 'SELECT NULL::DOUBLE AS x FROM range(3)', { x: 'FLOAT' });
      const kept = await detectIn(session, blank, { ...options, action: 'REMOVE' });
      expect([kept.rows.length, kept.result.unjudgedRowCount]).toEqual([3, 3]);
    }));

  it('keeps awkward names as text, and says when it replaces a column of the user', async () => {
    const far = 'CASE i WHEN 3 THEN 1e6 ELSE i % 7 END::DOUBLE';
    const select = `SELECT ${far} AS "a'""b", ${far} AS __proto__, ${far} AS entry, ${far} AS Outlier_Score FROM range(60) t(i)`;
    const names = [`a'"b`, '__proto__', 'entry', 'Outlier_Score'];
    const { rows, codes } = await detect(
      select,
      Object.fromEntries(names.map((name) => [name, 'FLOAT'])),
      options,
    );
    expect(rows[3].is_outlier).toBe(true);
    expect(names).toEqual(
      expect.arrayContaining(isForest ? [rows[3].outlier_columns[0]] : rows[3].outlier_columns),
    );
    expect(rows[3].outlier_columns.length).toBeGreaterThanOrEqual(isForest ? 1 : 4);
    expect(codes).toEqual(['COLUMNS_REPLACED']);
  });
});

describe('bounds', () => {
  it('lists the odder column first, and scores in interquartile ranges past the quartile', async () => {
    const select = 'SELECT unnest([1, 2, 3, 4, 14]) AS x, unnest([1, 2, 3, 4, -38]) AS y';
    const { flagged, result } = await detect(select, { x: 'INTEGER', y: 'INTEGER' }, { method: 'IQR' });
    expect(flagged).toMatchObject([{ outlier_columns: ['y', 'x'], outlier_score: 19.5 }]);
    expect(result.bounds).toEqual([
      { column: 'x', lower: -1, upper: 7, belowCount: 0, aboveCount: 1 },
      { column: 'y', lower: -2, upper: 6, belowCount: 1, aboveCount: 0 },
    ]);
  });

  it('uses the sample standard deviation', async () => {
    const { rows, result } = await detect(
      column('BIGINT', [2, 4, 6]),
      { x: 'INTEGER' },
      { method: 'Z_SCORE', threshold: 1 },
    );
    expect(rows.map((row) => row.outlier_score)).toEqual([1, 0, 1]);
    expect(result).toMatchObject({ outlierCount: 0, bounds: [{ lower: 2, upper: 6 }] });
  });

  it('warns of equal quartiles, and still ranks the outliers', async () => {
    const values = [0, 0, 0, 0, 0, 0, 1, 5];
    const { flagged, codes } = await detect(column('DOUBLE', values), { x: 'FLOAT' }, { method: 'IQR' });
    expect(codes).toEqual(['ZERO_IQR']);
    const stddev = Math.sqrt(21.5 / 7);
    expect(flagged.map((row) => row.outlier_score)).toEqual(
      [1, 5].map((x) => expect.closeTo(1.5 + x / stddev, 12)),
    );
  });

  it.each([
    ['BIGINT', 'INTEGER', [-2n, 2n, 2n, 3n, 3n, 4n, 4n, 7n].map((step) => 2n ** 62n + step)],
    ['DECIMAL(9, 2)', 'DECIMAL', [-0.21, 0.1, 0.1, 0.2, 0.2, 0.3, 0.3, 0.6]],
    ['DOUBLE', 'FLOAT', [-1.7e308, 1e308, 1e308, 1.1e308, 1.2e308, 1.3e308, 1.4e308, 1.7e308]],
  ])('loses no digits of %s, and keeps a value on a bound', async (stored, type, values) => {
    const { rows } = await detect(column(stored, values), { x: type }, { method: 'IQR' });
    expect(rows.map((row) => row.is_outlier)).toEqual(values.map((_, row) => row === 0));
  });
});

describe('the forest', () => {
  it('blames the odd column, flags the share asked for, and scores as its stored model does', () =>
    inSession(async (session) => {
      const select = `SELECT (i * 37 % 101) / 100 AS a, CASE i WHEN 5 THEN 40 WHEN 6 THEN NULL ELSE (i * 13 % 53) / 50 END AS b FROM range(250) t(i)`;
      const table = await tableOf(session, select, { a: 'FLOAT', b: 'FLOAT' });
      const { rows, result, model } = await detectIn(session, table, {
        method: 'ISOLATION_FOREST',
        contamination: 0.1,
      });
      expect(result.outlierCount).toBe(25);
      expect(rows[5]).toMatchObject({
        outlier_columns: ['b'],
        outlier_score: Math.max(...rows.map((row) => row.outlier_score)),
      });
      const predictor = loadModel(model.file);
      const { value: frame } = await readColumnChunks(
        session,
        table,
        predictor.requestFor(table.columns),
      ).next();
      const { predictions, extras } = predictor.predictFrame(frame, new PredictionNotes());
      expect([...extras[0]]).toEqual(rows.map((row) => row.outlier_score));
      expect([...predictions]).toEqual(rows.map((row) => Number(row.is_outlier)));
    }));
});

describe('checks before any data is read', () => {
  const columns = Object.entries(TYPES).map(([name, type]) => ({ name, type }));
  const check = (names, among = columns) =>
    checkOutliers(OutliersStep.parse({ method: 'IQR', columns: names }), among);

  it('takes the numeric columns of a pattern, each once', () => {
    expect(check(['b', '*']).map(({ name }) => name)).toEqual(['b', 'id', 'a', 'same']);
  });

  it('names what is wrong with the columns', () => {
    expect(() => check(['word'])).toThrow(/"word" is STRING/);
    expect(() => check(['w*'])).toThrow(/matches no numeric column/);
    expect(() => check(['sane'])).toThrow(/Did you mean "same"/);
    expect(() => check(undefined, columns.slice(4))).toThrow(/No column is numeric/);
  });

  it('refuses a field of another method', () => {
    expect(() => parseInput(OutliersStep, { method: 'IQR', eps: 1 })).toThrow(
      /^eps: IQR does not take .* DBSCAN/,
    );
    expect(() => parseInput(OutliersSpec, { dataset: 'd', method: 'DBSCAN', modelName: 'm' })).toThrow(
      /^modelName/,
    );
  });
});
