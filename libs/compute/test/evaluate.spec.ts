import { EvaluateResult, EvaluateSpec, TrainSpec } from '#contract';
import { checkEvaluateSpec } from '#ml';
import { pathsOf } from '#tables';
import { inSession, tableOf } from '../../tables/test/support.js';
import { evaluate } from '../src/tasks/evaluate.js';
import { train } from '../src/tasks/train.js';

const TYPES = { x: 'FLOAT', noise: 'FLOAT', amount: 'FLOAT', flag: 'INTEGER', kind: 'STRING' };
const ROWS = `(
  SELECT x, sin(i * 7.3) AS noise, if(i % 50 = 0, NULL, 3 * x + e) AS amount, (x + e > 0)::BIGINT AS flag,
    CASE WHEN x + e > 0.6 THEN 'high' WHEN x + e < -0.6 THEN 'low' ELSE 'middle' END AS kind
  FROM (SELECT i, sin(i * 1.7) AS x, sin(i * i * 0.37) * 0.5 AS e FROM range(500) t(i)))`;

/** Real training and scoring on stored tables. */
const scenario = (work) =>
  inSession(async (session) => {
    const context = {
      memoryBytes: 2 ** 31,
      onProgress: () => undefined,
      withSession: (_paths, run) => run(session),
    };
    const store = (select, types = {}) => tableOf(session, select, { ...TYPES, ...types });
    const all = await store(`FROM ${ROWS}`);
    const fit = async (target, fields = {}, table = all) => {
      const algorithm = target === 'amount' ? 'LINEAR_REGRESSION' : 'LOGISTIC_REGRESSION';
      const spec = TrainSpec.parse({ dataset: 'd', target, algorithm, features: ['x'], ...fields });
      const { path, report } = await train(
        { spec, table, steps: spec.steps ?? [], tables: [], codeBooks: [] },
        context,
      );
      return { ...report, id: path, path, table, validation: spec.validation };
    };
    const score = async (models, fields = {}, table = all) => {
      const spec = EvaluateSpec.parse({
        dataset: 'd',
        models: models.map((_model, index) => `m${index}`),
        ...fields,
      });
      const idOf = (some) => pathsOf(some)[0];
      const dataset = { id: idOf(table), columns: table.columns, rowCount: table.ranges[0].rowCount };
      checkEvaluateSpec(
        spec,
        models.map((model) => ({ ...model, datasetId: idOf(model.table) })),
        dataset,
      );
      const work = {
        spec,
        table,
        models: models.map((model) => ({ ...model, wasTrainedOnIt: model.table === table })),
      };
      return EvaluateResult.parse(await evaluate(work, context));
    };
    await work({ store, fit, score });
  });

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const HELD_OUT = { rows: 'HELD_OUT' };

it.each(['amount', 'flag', 'kind'])('finds the very rows that training held out, for %s', (target) =>
  scenario(async ({ fit, score }) => {
    const steps = [{ derive: { name: 'twice', expression: '2 * x' } }, { filter: { where: 'x < 0.9' } }];
    const models = [
      await fit(target, { features: ['noise'], validation: { seed: 3 } }),
      await fit(target, { validation: { seed: 3, folds: 3 } }),
      await fit(target, { features: ['twice'], steps, validation: { seed: 3 } }),
    ];
    const result = await score(models, HELD_OUT);
    expect(result.models.map(({ metrics }) => metrics)).toEqual(models.map(({ metrics }) => metrics.test));
    expect(
      result.models.map(({ differences }) => [...new Set(differences.map(({ verdict }) => verdict))]),
    ).toEqual([[], ['BETTER'], ['BETTER']]);
    expect(result.warnings).toEqual([]);
  }),
);

it('takes only the rows that all the models held out', () =>
  scenario(async ({ fit, score }) => {
    const split = (seed, testFraction) => fit('flag', { validation: { seed, testFraction } });
    const result = await score([await split(1, 0.5), await split(2, 0.5)], HELD_OUT);
    expect(Math.abs(result.rowCount - 125)).toBeLessThan(20);
    expect(codesOf(result)).toEqual(['DIFFERENT_SPLITS']);
    await expect(score([await split(1, 0.004), await split(2, 0.004)], HELD_OUT)).rejects.toThrow(
      /No row was held out/,
    );
  }));

it('counts rows without a target, and says when a model has seen the rows', () =>
  scenario(async ({ fit, score }) => {
    const model = await fit('amount', { validation: { testFraction: 0 } });
    const result = await score([model]);
    expect(result).toMatchObject({
      rowCount: 490,
      droppedRowCount: 10,
      models: [{ metrics: model.metrics.train }],
    });
    expect(codesOf(result)).toEqual(['MISSING_TARGET', 'SCORED_ON_TRAINING_ROWS']);
  }));

it('matches classes across types, and notes missing values once', () =>
  scenario(async ({ store, fit, score }) => {
    const model = await fit('flag', { validation: { testFraction: 0 } });
    for (const [type, sql] of [
      ['BOOLEAN', 'flag = 1'],
      ['FLOAT', 'flag::DOUBLE'],
      ['STRING', `flag || '.0'`],
    ]) {
      const table = await store(`SELECT *, ${sql} AS truth FROM ${ROWS}`, { truth: type });
      expect((await score([model], { target: 'truth' }, table)).models[0].metrics).toEqual(
        model.metrics.train,
      );
    }
    const gappy = await store(`SELECT * REPLACE (NULL::DOUBLE AS x) FROM ${ROWS}`);
    expect((await score([model, model], {}, gappy)).warnings.map(({ message }) => message)).toEqual(
      [0, 1].map((index) =>
        expect.stringContaining(`models[${index}] ("m${index}"): "x" is missing in 500 rows`),
      ),
    );
  }));

it('leaves out a class that no model knows, and charges one that only some do', () =>
  scenario(async ({ store, fit, score }) => {
    const narrow = await fit('kind', {}, await store(`FROM ${ROWS} WHERE kind <> 'low'`));
    const alone = await score([narrow]);
    const together = await score([narrow, await fit('kind')]);
    const [high, low, middle] = together.models[0].metrics.classes;
    expect(together).toMatchObject({
      rowCount: 500,
      unknownLabelRowCount: 0,
      labels: ['high', 'low', 'middle'],
    });
    expect(low).toMatchObject({ recall: 0, rowCount: alone.unknownLabelRowCount });
    expect([high.recall, middle.recall]).toEqual(alone.models[0].metrics.classes.map(({ recall }) => recall));
    expect(codesOf(alone)).toEqual(['UNKNOWN_LABELS']);
    expect(together.warnings[0].message).toMatch(/^models\[0\].*does not know "low"/);
    await expect(score([narrow], { target: 'flag' })).rejects.toThrow(/know only "high", "middle"/);
  }));

it('refuses what cannot be compared, naming the model', () =>
  scenario(async ({ store, fit, score }) => {
    const [amount, flag, kind] = [await fit('amount'), await fit('flag'), await fit('kind')];
    const refusals = [
      [/models\[1\] \("m1"\): It does CLASSIFICATION/, [amount, flag]],
      [/predicts "kind", but the first model predicts "flag"/, [flag, kind]],
      [/no target/, [await fit(undefined, { algorithm: 'KMEANS', params: { k: 2 } })]],
      [/target: "kind" is STRING/, [amount], { target: 'kind' }],
      [/Did you mean "amount"/, [amount], { target: 'amuont' }],
      [/held out no rows\./, [await fit('flag', { validation: { testFraction: 0 } })], HELD_OUT],
      [/held out no rows of this dataset/, [flag], HELD_OUT, await store(`FROM ${ROWS}`)],
      [/lacks "x"/, [flag], {}, { ...flag.table, columns: flag.table.columns.slice(1) }],
      [/no rows to score/, [flag], {}, await store(`FROM ${ROWS} LIMIT 0`)],
      [/missing in every row/, [amount], {}, await store(`FROM ${ROWS} WHERE amount IS NULL`)],
    ];
    for (const [message, ...request] of refusals) await expect(score(...request)).rejects.toThrow(message);
  }));
