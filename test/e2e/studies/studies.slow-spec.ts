import { readFileSync } from 'node:fs';
import { byName, parseCsv, runExample } from '../../support/examples.js';
import { describeWithData, sharedFile } from '../../support/shared-data.js';

const near = (value, digits = 7) => expect.closeTo(value, digits);
const profileOf = (api, name) => api.read(`/v1/datasets/${name}/profile?wait=60`);

describeWithData('the case studies', () => {
  it('Titanic: explore and clean', async () => {
    const api = await runExample('titanic');
    const raw = await profileOf(api, 'titanic');
    const { Age, Fare, Cabin, Embarked } = byName(raw.columns);
    expect([
      raw.rowCount,
      raw.columns.length,
      Age.missing,
      Cabin.missing,
      Embarked.missing,
      raw.duplicateRows,
    ]).toEqual([891, 12, 177, 687, 2, 0]);
    expect([Age.mean, Age.stddev, Fare.mean, Fare.stddev]).toEqual(
      [29.69911764705882, 14.526497332334035, 32.2042079685746, 49.69342859718089].map((value) =>
        near(value, 12),
      ),
    );

    const clean = await api.read('/v1/datasets/titanic-clean');
    expect((await api.read(`/v1/jobs/${clean.jobId}`)).result.steps).toMatchObject([
      { learned: [{ column: 'Age', value: near(29.69911764705882, 12) }] },
      { learned: [{ column: 'Embarked', value: 'S' }] },
      { droppedColumns: ['Cabin'] },
      { droppedRowCount: 0 },
    ]);
    expect((await api.rows('titanic-clean')).map((row) => row.PassengerId)).toEqual(
      Array.from({ length: 891 }, (_unused, index) => index + 1),
    );
    expect(await api.rows('survival-by-sex')).toMatchObject([
      { Sex: 'female', survival: near(0.7420382) },
      { Sex: 'male', survival: near(0.1889081) },
    ]);
    expect(await api.rows('survival-by-class')).toMatchObject([
      { survival: near(0.6296296), fare: near(84.1546875) },
      { survival: near(0.4728261), fare: near(20.6621832) },
      { survival: near(0.2423625), fare: near(13.6755501) },
    ]);
    expect(byName(await api.rows('survival-by-age'), 'AgeGroup')).toMatchObject({
      child: { survival: near(0.539823) },
      adult: { survival: near(0.3643617) },
      senior: { survival: near(0.2692308) },
    });
    const { columns, pearson } = (await profileOf(api, 'titanic-clean')).correlations;
    expect(pearson[columns.indexOf('SibSp')][columns.indexOf('Parch')]).toBeCloseTo(0.414838, 6);

    // Passenger 6 is a man in third class, whose median age pandas gives as 25.
    expect(byName(await api.rows('titanic-families'), 'PassengerId')).toMatchObject({
      1: { FamilySize: 2, Age: 22 },
      6: { Age: 25 },
    });
    expect((await api.rows('survival-by-family')).map((row) => [row.FamilySize, row.passengers])).toEqual([
      [1, 537],
      [2, 161],
      [3, 102],
      [4, 29],
      [6, 22],
    ]);

    const model = await api.read('/v1/models/survival');
    expect(byName(model.coefficients, 'feature')).toMatchObject({
      Pclass: { estimate: near(-1.0842973) },
      Age: { estimate: near(-0.0397016) },
      'Sex=female': { estimate: near(2.76293) },
    });
    expect(model.metrics.train.areaUnderRoc).toBeCloseTo(0.8560354, 7);
    expect((await api.rows('titanic-scored')).filter((row) => row.probability_1 > 0)).toHaveLength(418);
    const prepared = await api.read('/v1/models/survival-prepared');
    expect(prepared.features).toEqual(['Pclass', 'Sex', 'Age', 'SibSp', 'Parch', 'Fare']);
    expect(prepared.metrics.crossValidation.areaUnderRoc).toBeGreaterThan(0.83);
    expect(await api.rows('titanic-explained')).toHaveLength(418);
  });

  it('Titanic: outliers', async () => {
    const api = await runExample('titanic-outliers');
    expect(await api.rows('fare-buckets')).toEqual([{ 0: 838, 1: 33, 2: 17, 3: 0, 4: 3 }]);
    expect(await api.rows('fare-quartiles')).toEqual([
      { q1: 7.8958, q3: 31, lower: near(-26.7605), upper: near(65.6563) },
    ]);
    const resultOf = async (name) =>
      (await api.read(`/v1/jobs/${(await api.read(`/v1/datasets/${name}`)).jobId}`)).result;
    const flagged = async (name) => (await api.rows(name)).filter((row) => row.is_outlier).length;
    expect((await resultOf('by-iqr')).bounds).toEqual([
      { column: 'Fare', lower: near(-26.7605), upper: near(65.6563), belowCount: 0, aboveCount: 116 },
    ]);
    expect([await flagged('by-iqr'), await flagged('by-z-score'), await flagged('by-dbscan')]).toEqual([
      116, 20, 23,
    ]);
    expect(
      (await api.rows('by-forest')).filter((row) => row.Fare > 500).map((row) => row.is_outlier),
    ).toEqual([true, true, true]);

    const [withThem, without] = [
      await api.read('/v1/models/with-outliers'),
      await api.read('/v1/models/without-outliers'),
    ];
    expect(without.metrics.train.rowCount).toBeLessThan(withThem.metrics.train.rowCount);
    const { result } = (await api.read('/v1/jobs?kind=EVALUATE')).items[0];
    expect(result.rowCount).toBe(withThem.metrics.test.rowCount);
    const differences = byName(result.models[1].differences, 'metric');
    for (const [metric, field] of Object.entries({
      AREA_UNDER_ROC: 'areaUnderRoc',
      AREA_UNDER_PR: 'areaUnderPr',
    })) {
      const { difference, lower, upper } = differences[metric];
      expect(difference).toBeCloseTo(without.metrics.test[field] - withThem.metrics.test[field], 10);
      expect([lower < difference, difference < upper]).toEqual([true, true]);
    }
  });

  it('cruise ships', async () => {
    const api = await runExample('cruise-ships');
    const {
      crew,
      line_index: index,
      Ship_name: ship,
    } = byName((await profileOf(api, 'ships-indexed')).columns);
    expect(crew).toMatchObject({
      count: 158,
      mean: near(7.794177215189873, 14),
      stddev: near(3.503486564627034, 14),
    });
    expect(index).toMatchObject({ mean: near(5.063291139240507, 14), stddev: near(4.758744608182735, 14) });
    expect(ship).toMatchObject({ type: 'STRING', mean: null });
    expect(byName(await api.rows('ships-indexed'), 'Cruise_line').Azamara.line_index).toBe(16);

    const whole = await api.read('/v1/models/crew-all-rows');
    expect([whole.intercept, whole.metrics.train.r2]).toEqual([near(-0.52133998, 8), near(0.92446051, 8)]);
    expect(byName(whole.coefficients, 'feature')).toMatchObject({
      cabins: { estimate: near(0.80163366, 8) },
      length: { estimate: near(0.40347852, 8) },
    });
    const [crewModel, small] = [await api.read('/v1/models/crew'), await api.read('/v1/models/crew-small')];
    // Nine splits in ten give an R² between these; the spread is reported, and no seed was chosen.
    expect(crewModel.metrics.crossValidation.r2).toBeGreaterThan(0.864);
    expect(crewModel.metrics.crossValidation.r2).toBeLessThan(0.965);
    expect(crewModel.metrics.crossValidationStddev.r2).toBeGreaterThan(0);
    const { result } = (await api.read('/v1/jobs?kind=EVALUATE')).items[0];
    expect(byName(result.models[1].differences, 'metric').RMSE.difference).toBeCloseTo(
      small.metrics.test.rmse - crewModel.metrics.test.rmse,
      10,
    );
    // scikit-learn's PCA on the standardised columns.
    const { components } = await api.read('/v1/models/ship-components');
    expect(components.map((one) => one.explainedVarianceRatio)).toEqual(
      [0.695354669, 0.209849573, 0.067473598].map((ratio) => near(ratio)),
    );
  });

  it('flight fares', async () => {
    const api = await runExample('flights');
    const raw = parseCsv(readFileSync(sharedFile('case-studies/itineraries_sample.csv'), 'utf8'));
    const rows = await api.rows('flights');
    const segments = Object.keys(raw[0]).filter((name) => name.startsWith('segments'));
    expect(segments).toHaveLength(12);
    for (const name of segments) {
      const typed = (text) => {
        if (text === '' || text === 'None') return null;
        return name.endsWith('Raw')
          ? new Date(text).toISOString().slice(0, 19)
          : /Seconds|Distance/.test(name)
            ? Number(text)
            : text;
      };
      expect(rows.map((row) => row[name])).toEqual(
        raw.map((row) => (row[name] === '' ? null : row[name].split('||').map(typed))),
      );
    }
    expect(rows.filter((row) => row.segmentsDistance.includes(null))).toHaveLength(359);
    expect(await api.rows('flight-totals')).toMatchObject([
      { n: 4797, seconds: 121_449_900, totalFare: near(382.97366, 5) },
    ]);

    const total = async (name) => (await api.rows(name)).reduce((sum, row) => sum + row.n, 0);
    expect(await total('fares-by-airline')).toBe(8587);
    expect(byName(await api.rows('fares-by-airline'), 'airline').Delta).toMatchObject({
      n: 2171,
      totalFare: near(465.79279, 5),
    });
    const complete = raw.filter((row) => !Object.values(row).includes(''));
    expect(await total('fares-by-airline-complete')).toBe(
      complete.flatMap((row) => row.segmentsAirlineName.split('||')).length,
    );
    const twoCoach = raw
      .filter((row) => row.segmentsCabinCode === 'coach||coach')
      .map((row) => Number(row.totalFare));
    expect(byName(await api.rows('fares-by-cabin'), 'segmentsCabinCode')['coach,coach']).toMatchObject({
      n: twoCoach.length,
      totalFare: near(twoCoach.reduce((sum, fare) => sum + fare) / twoCoach.length),
    });
  });
});
