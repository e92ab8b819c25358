import { ModelReport, Search } from '#contract';
import { searchAxes, searchSettings } from '../src/spec/search-settings.js';
import { codesOf, refusal } from './support/checks.js';
import { seededRandom, times, train } from './support/tables.js';

const random = seededRandom(9);
const [a, b, noise] = times(3, () => times(150, () => random() * 2 - 1));
const straight = { a, b, y: a.map((value, row) => 2 * value - b[row] + noise[row] / 5) };
const crossed = { a, b, y: a.map((value, row) => value * b[row] > 0) };
const entryOf = ({ leaderboard }, algorithm) => leaderboard.find((entry) => entry.algorithm === algorithm);

describe('AUTO', () => {
  it('selects the linear model for linear data, and ranks the baseline last', async () => {
    const { report, isDeterministic } = await train(straight);
    expect(ModelReport.parse(report).algorithm).toBe('LINEAR_REGRESSION');
    expect(report.leaderboard.map(({ status }) => status)).toEqual([
      'CHOSEN',
      'SCORED',
      'SCORED',
      'SCORED',
      'BASELINE',
    ]);
    // The baseline's error is the target's standard deviation, and the linear model's is that of the noise.
    expect(entryOf(report, null).score).toBeCloseTo(Math.sqrt(5 / 3), 0.5);
    expect(report.leaderboard[0]).toMatchObject({
      metric: 'RMSE',
      rowCount: 150,
      score: expect.closeTo(Math.sqrt(1 / 75), 1.5),
    });
    expect(isDeterministic).toBe(true);
  });

  it('chooses trees for an interaction, whatever the test rows hold', async () => {
    const fields = { validation: {}, metric: 'MAE' };
    const table = { a, b, y: a.map((value, row) => Math.sign(value * b[row]) + noise[row] / 5) };
    const before = await train(table, fields);
    expect(before.report.algorithm).not.toBe('LINEAR_REGRESSION');
    const tested = new Set(before.report.metrics.test.residuals.sample.map(({ actual }) => actual));
    const after = await train(
      { ...table, y: table.y.map((value) => (tested.has(value) ? -value : value)) },
      fields,
    );
    expect(after.report.metrics.test.mae).toBeGreaterThan(before.report.metrics.test.mae);
    expect(after.report.leaderboard).toEqual(before.report.leaderboard);
    expect(after.file).toEqual(before.file);
  });

  it('also tries a penalty on classes that separate', async () => {
    const { report } = await train(
      { a, b, y: a.map((value) => value > 0) },
      { params: { standardize: true } },
    );
    expect(report.leaderboard.flatMap(({ params }) => params?.alpha ?? []).sort()).toEqual([0, 0.001]);
  });

  it('tries only the algorithms that take the parameters', async () => {
    const { report } = await train(crossed, { params: { treeCount: 3 } });
    expect(new Set(report.leaderboard.map(({ algorithm }) => algorithm))).toEqual(
      new Set(['GRADIENT_BOOSTING', 'RANDOM_FOREST', null]),
    );
    expect(entryOf(report, null)).toMatchObject({ metric: 'AREA_UNDER_ROC', score: 0.5 });
  });

  it('keeps the cheapest algorithm when time runs out, and says so', async () => {
    const { report, isDeterministic } = await train(crossed, { timeBudgetSeconds: 1e-9 });
    expect([report.algorithm, isDeterministic]).toEqual(['LOGISTIC_REGRESSION', false]);
    expect(codesOf(report)).toContain('TIME_BUDGET_REACHED');
    expect(entryOf(report, 'RANDOM_FOREST')).toMatchObject({
      status: 'SKIPPED',
      reason: expect.stringMatching(/time budget/),
    });
  });

  it('skips an algorithm that does not fit in memory, and fails if none does', async () => {
    const { report } = await train(crossed, {}, { memoryBudgetBytes: 1000 });
    expect(entryOf(report, 'GRADIENT_BOOSTING')).toMatchObject({
      status: 'SKIPPED',
      reason: expect.stringMatching(/maxRows/),
    });
    await expect(train(crossed, { params: { maxDepth: 2 } }, { memoryBudgetBytes: 1000 })).rejects.toEqual(
      refusal('MEMORY_LIMIT'),
    );
  });

  it('warns when nothing beats the baseline', async () => {
    const { report } = await train(
      { a, b, y: noise },
      {
        params: { maxDepth: 9, minRowsPerLeaf: 1 },
        search: { params: { maxBins: { values: [200] } } },
        algorithm: 'DECISION_TREE',
      },
    );
    expect(codesOf(report)).toContain('NO_BETTER_THAN_BASELINE');
  });

  it('falls back to the linear model when there are too few rows to compare on', async () => {
    const { report } = await train({ x: [1.5, 2.5, 4.5], y: [3.5, 5.5, 9.5] });
    expect(report.coefficients[0].estimate).toBeCloseTo(2, 9);
    expect(entryOf(report, 'LINEAR_REGRESSION')).toMatchObject({ status: 'CHOSEN', score: null });
  });
});

describe('search', () => {
  const settingsOf = (fields, seed = 0) => {
    const search = Search.parse(fields);
    return searchSettings(search, searchAxes(search), seed);
  };

  it('fits the best setting', async () => {
    const fields = {
      algorithm: 'LINEAR_REGRESSION',
      search: { params: { alpha: { values: [10, 0.001, 1] } }, metric: 'R2' },
    };
    const { report, file } = await train(straight, fields);
    expect(report.leaderboard.map(({ params }) => params?.alpha)).toEqual([0.001, 1, 10, undefined]);
    expect(file).toEqual(
      (await train(straight, { algorithm: 'LINEAR_REGRESSION', params: { alpha: 0.001 } })).file,
    );
  });

  it('expands a grid', () => {
    const params = { alpha: { min: 0.001, max: 0.1, scale: 'LOG', steps: 3 }, maxDepth: { min: 1, max: 2 } };
    expect(settingsOf({ params })).toEqual(
      [0.001, 0.01, 0.1].flatMap((alpha) => [1, 2].map((maxDepth) => ({ alpha, maxDepth }))),
    );
  });

  it('draws distinct settings by the seed', () => {
    const fields = { method: 'RANDOM', count: 200, params: { alpha: { min: 1e-4, max: 1, scale: 'LOG' } } };
    const drawn = settingsOf(fields)
      .map(({ alpha }) => Math.log10(alpha))
      .sort((left, right) => left - right);
    expect([drawn[0], drawn[100], drawn[199]]).toEqual([-4, -2, 0].map((power) => expect.closeTo(power, 0)));
    expect(settingsOf(fields)).toEqual(settingsOf(fields));
    expect(settingsOf(fields, 1)).not.toEqual(settingsOf(fields));
    const params = { maxDepth: { min: 1, max: 3 }, standardize: { values: [true, false] } };
    expect(settingsOf({ method: 'RANDOM', params })).toHaveLength(6);
  });
});
