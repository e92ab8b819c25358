import { readFileSync } from 'node:fs';
import { Client } from '../../support/client.js';
import { describeWithData, sharedFile } from '../../support/shared-data.js';

const study = (file) => readFileSync(sharedFile(`case-studies/${file}`));
const byName = (items, key = 'name') => Object.fromEntries(items.map((item) => [item[key], item]));

describeWithData('upload, profile, train and predict on the case studies', () => {
  let api;
  beforeAll(async () => {
    api = await Client.ofNewProject();
    await api.upload('titanic', study('titanic.csv'));
    await api.upload('ships', study('cruise_ship_info.csv'));
  });

  it('profiles Titanic by itself, with the published figures', async () => {
    const profile = await api.read('/v1/datasets/titanic/profile?wait=60');
    const { Age, Fare, Cabin, Embarked, Name } = byName(profile.columns);
    expect([profile.rowCount, profile.columns.length]).toEqual([891, 12]);
    expect([Age.missing, Cabin.missing, Embarked.missing]).toEqual([177, 687, 2]);
    expect(Age).toMatchObject({ type: 'FLOAT', count: 714, distinct: 88, min: 0.42, max: 80 });
    expect(Age.mean).toBeCloseTo(29.69911764705882, 13);
    expect(Age.stddev).toBeCloseTo(14.526497332334035, 12);
    expect(Fare.mean).toBeCloseTo(32.2042079685746, 12);
    expect(Fare.stddev).toBeCloseTo(49.69342859718089, 12);
    const quantiles = byName(Fare.quantiles, 'probability');
    expect([quantiles[0.25].value, quantiles[0.75].value]).toEqual([7.8958, 31]);
    expect(Name).toMatchObject({ type: 'STRING', distinct: 891, mean: null });
  });

  it('fits the survival model of the study, and scores the test file', async () => {
    const features = ['Pclass', 'Age', 'SibSp', 'Parch', 'Fare', 'Sex'];
    const train = {
      dataset: 'titanic',
      name: 'survival',
      target: 'Survived',
      features,
      algorithm: 'LOGISTIC_REGRESSION',
    };
    const job = await api.run({ train: { ...train, validation: { testFraction: 0 } } });
    const model = await api.read('/v1/models/survival');
    const coefficients = byName(model.coefficients, 'feature');
    expect(job.result).toEqual(model);
    expect(coefficients.Pclass.estimate).toBeCloseTo(-1.0842973, 7);
    expect(coefficients.Age.estimate).toBeCloseTo(-0.0397016, 7);
    expect(coefficients['Sex=female'].estimate).toBeCloseTo(2.76293, 7);
    expect(model.metrics.train.areaUnderRoc).toBeCloseTo(0.8560354, 7);

    await api.upload('unseen', study('titanic_test.csv'));
    const scored = await api.run({ predict: { model: 'survival', dataset: 'unseen', saveAs: 'scored' } });
    const online = await api
      .post('/v1/models/survival/predict', { rows: await api.rows('unseen') })
      .expect(200);
    expect(scored.result.rowCount).toBe(418);
    expect((await api.rows('scored')).map((row) => [row.prediction, row.probability_1])).toEqual(
      online.body.predictions.map(({ prediction, probabilities }) => [
        prediction,
        probabilities[1].probability,
      ]),
    );
    expect(JSON.stringify((await api.read('/v1/datasets/scored')).warnings)).toMatch(/Fare/);
  });

  it('trains on Titanic with nothing but a target', async () => {
    const { result } = await api.run({ train: { dataset: 'titanic', target: 'Survived' } });
    expect(result.task).toBe('CLASSIFICATION');
    expect(result.features).toEqual(expect.arrayContaining(['Sex', 'Age', 'Fare']));
    expect(result.features).not.toEqual(
      expect.arrayContaining([expect.stringMatching(/^(PassengerId|Name)$/)]),
    );
    expect(result.metrics.test.areaUnderRoc).toBeGreaterThan(0.8);
  });

  it('gives the cruise ships’ summary, model and a prediction in one GraphQL request', async () => {
    const features = ['Age', 'Tonnage', 'passengers', 'length', 'cabins', 'passenger_density'];
    const spec = {
      train: {
        dataset: 'ships',
        target: 'crew',
        features,
        algorithm: 'LINEAR_REGRESSION',
        validation: { testFraction: 0 },
      },
    };
    const { submitJob } = await api.data(
      'mutation($spec: JobSpec!) { submitJob(spec: $spec, wait: 60) { status } }',
      { spec },
    );
    expect(submitJob.status).toBe('SUCCEEDED');

    const row = Object.fromEntries(features.map((name) => [name, name === 'cabins' ? 1 : 0]));
    const { dataset } = await api.data(
      `query($rows: [Row!]!) { dataset(ref: "ships") {
        profile(wait: 60) { columns { name type count mean stddev } }
        models { nodes { intercept coefficients { feature estimate } metrics { train { r2 } } predict(rows: $rows) { predictions { prediction } } } }
      } }`,
      { rows: [row] },
    );
    const { crew, Ship_name } = byName(dataset.profile.columns);
    expect(crew.count).toBe(158);
    expect(crew.mean).toBeCloseTo(7.794177215189873, 14);
    expect(crew.stddev).toBeCloseTo(3.503486564627034, 14);
    expect(Ship_name).toMatchObject({ type: 'STRING', mean: null });
    const [model] = dataset.models.nodes;
    const coefficients = byName(model.coefficients, 'feature');
    expect(model.intercept).toBeCloseTo(-0.52133998, 8);
    expect(coefficients.cabins.estimate).toBeCloseTo(0.80163366, 8);
    expect(coefficients.length.estimate).toBeCloseTo(0.40347852, 8);
    expect(model.metrics.train.r2).toBeCloseTo(0.92446051, 8);
    expect(model.predict.predictions[0].prediction).toBeCloseTo(-0.52133998 + 0.80163366, 7);
  });
});
