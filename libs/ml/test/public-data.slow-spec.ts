import { describeWithData } from '../../../test/support/shared-data.js';
import { codesOf, coefficientOf, estimatesOf, expectDigits, messageOf } from './support/checks.js';
import { readCsv, readNist } from './support/public-data.js';
import { rowsOf, times, train, trainLinear } from './support/tables.js';

const LINEAR = { algorithm: 'LINEAR_REGRESSION' };

function nistTable(rows, degree) {
  const terms = rows.map(([, ...xs]) => (degree ? times(degree, (power) => xs[0] ** (power + 1)) : xs));
  const features = terms[0].map((_, index) => [`x${index + 1}`, terms.map((row) => row[index])]);
  return { y: rows.map(([y]) => y), ...Object.fromEntries(features) };
}

describeWithData('NIST reference problems', () => {
  it.each([
    ['Norris', 0, 11],
    ['Longley', 0, 11],
    ['Filip', 10, 6],
  ])('%s has its certified estimates and errors', async (name, degree, digits) => {
    const { rows, estimates, stdErrors } = readNist(name);
    const { report } = await trainLinear(nistTable(rows, degree), LINEAR);
    expectDigits(estimatesOf(report), estimates, digits);
    expectDigits(estimatesOf(report, 'stdError'), stdErrors, digits);
    expect(codesOf(report)).toEqual(name === 'Filip' ? ['NEARLY_COLLINEAR_FEATURES'] : []);
  });

  it('Wampler1 is fitted exactly', async () => {
    const { rows, estimates } = readNist('Wampler1');
    const { report } = await trainLinear(nistTable(rows, 5), LINEAR);
    expectDigits(estimatesOf(report), estimates, 8);
    expect(report.metrics.train.r2).toBe(1);
  });

  it('a vanishing lasso on Longley comes to least squares', async () => {
    const { rows, estimates } = readNist('Longley');
    const { report } = await trainLinear(nistTable(rows, 0), {
      ...LINEAR,
      params: { alpha: 1e-8, l1Ratio: 1 },
    });
    expectDigits(estimatesOf(report), estimates, 6);
  });
});

describeWithData('case studies', () => {
  it('gives the logistic model of survival on the Titanic', async () => {
    const features = ['Pclass', 'Age', 'SibSp', 'Parch', 'Fare', 'Sex'];
    const { report, model } = await trainLinear(await readCsv('case-studies/titanic.csv'), {
      target: 'Survived',
      features,
    });
    expect(coefficientOf(report, 'Pclass').estimate).toBeCloseTo(-1.0842973, 7);
    expect(coefficientOf(report, 'Age').estimate).toBeCloseTo(-0.0397016, 7);
    expect(coefficientOf(report, 'Sex=female').estimate).toBeCloseTo(2.76293, 7);
    expect(report.metrics.train.areaUnderRoc).toBeCloseTo(0.8560354, 7);

    const scored = model.predictRows(rowsOf(await readCsv('case-studies/titanic_test.csv')));
    expect(scored.predictions).toHaveLength(418);
    expect(scored.warnings.map(({ message }) => message)).toContainEqual(
      expect.stringContaining('"Fare" is missing in 1 row;'),
    );
  });

  it('leaves out the Titanic’s ids by default', async () => {
    const { report } = await trainLinear(await readCsv('case-studies/titanic.csv'), {
      target: 'Survived',
      validation: {},
    });
    expect(report.features).toEqual(['Pclass', 'Sex', 'Age', 'SibSp', 'Parch', 'Fare', 'Embarked']);
    expect(report.leftOut.map(({ column }) => column)).toEqual(['PassengerId', 'Name', 'Ticket', 'Cabin']);
    expect(report.labels).toEqual([0, 1]);
    expect(report.metrics.test.rowCount).toBe(178);
  });

  it('gives the least squares model of crew size', async () => {
    const ships = await readCsv('case-studies/cruise_ship_info.csv');
    const { report } = await trainLinear(ships, { target: 'crew', exclude: ['Cruise_line'] });
    expect(report.intercept).toBeCloseTo(-0.52133998, 8);
    expect(coefficientOf(report, 'cabins').estimate).toBeCloseTo(0.80163366, 8);
    expect(coefficientOf(report, 'length').estimate).toBeCloseTo(0.40347852, 8);
    expect(report.metrics.train.r2).toBeCloseTo(0.92446051, 8);
  });

  it('names what is collinear and what is separated in the census data', async () => {
    const { report } = await trainLinear(await readCsv('ml/adult.csv'), { target: 'income' });
    expect(messageOf(report, 'COLLINEAR_FEATURES')).toMatch(/education=/);
    expect(messageOf(report, 'SEPARABLE_DATA')).toMatch(/Without-pay/);
    expect(coefficientOf(report, 'age').pValue).toBeLessThan(1e-30);
    expect(report.metrics.train.areaUnderRoc).toBeGreaterThan(0.9);
  });
});

describeWithData('honest features', () => {
  it.each([
    ['case-studies/titanic.csv', 'Survived'],
    ['case-studies/cruise_ship_info.csv', 'crew'],
    ['ml/penguins.csv', 'species'],
    ['ml/adult.csv', 'income'],
  ])('of %s are not called leaks', async (path, target) => {
    const { report } = await train(await readCsv(path), {
      target,
      algorithm: 'DECISION_TREE',
      maxRows: 5000,
    });
    expect(codesOf(report)).not.toContain('TARGET_LEAK');
  });
});
