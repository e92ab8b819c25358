import { codesOf, profileSelect } from './support.js';

describe('correlations', () => {
  it('say when they are sampled or capped', async () => {
    const names = Array.from({ length: 51 }, (_unused, at) => `x${at}`);
    const { correlations, approximations, sample } = await profileSelect(
      `SELECT ${names.map((name, at) => `i % ${at + 2} AS ${name}`)} FROM range(17000) t(i)`,
      Object.fromEntries(names.map((name) => [name, 'INTEGER'])),
    );
    expect(codesOf(approximations)).toEqual([
      'CORRELATION_COLUMNS_CAPPED',
      'SPEARMAN_SAMPLED',
      'SAMPLE_COLUMNS_CAPPED',
    ]);
    expect([correlations.columns.length, sample.columns.length]).toEqual([50, 20]);
    expect(correlations.pearson[0][2]).toBeCloseTo(Math.sqrt(0.2), 12);
    expect(correlations.spearman[0][2]).toBeCloseTo(Math.sqrt(0.2), 1);
  });
});

describe('duplicate rows', () => {
  it('spills what does not fit in memory', async () => {
    const select = `SELECT repeat(md5(CAST(i % 1250000 AS VARCHAR)), 4) AS a, i % 2 AS b FROM range(2500000) t(i)`;
    const profile = await profileSelect(select, { a: 'STRING', b: 'INTEGER' }, {}, { memoryBytes: 2 ** 29 });
    expect([profile.duplicateRows, profile.columns[0].distinct]).toEqual([1_250_000, 1_250_000]);
  });
});
