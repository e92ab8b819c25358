import { csv } from '../support/tables.js';
import { expectSameOnBoth, projectWithSpark, succeedOn } from './support.js';

it('raises alerts for warnings and sentinels on Spark, whose steps run there with its quotes', async () => {
  const api = await projectWithSpark();
  const names = ['depth', 'age'];
  const rows = Array.from({ length: 45 }, (_, n) => (n % 9 === 0 ? [-9999, 999] : [n, n % 7]));
  await api.upload('t', csv(names, [...rows, ['deep', 1]]), { columnTypes: 'depth:INTEGER' });
  await api.upload('t', csv(names, [[50, 1]]), { append: true });
  const local = await api.read('/v1/datasets/t/profile?wait=60');
  const { alerts } = (await succeedOn(api, 'SPARK', { profile: { dataset: 't' } })).result;
  expect(alerts.slice(0, 3).map(({ code }) => code)).toEqual([
    'DATASET_WARNING',
    'SENTINEL_VALUES',
    'SENTINEL_VALUES',
  ]);
  expect(alerts).toEqual(local.alerts);
  expect((await api.read('/v1/datasets/t/profile')).alerts).toEqual(alerts);

  const transformWith = (quote) => {
    const steps = alerts.slice(1, 3).map(({ step: { derive } }) => ({
      derive: { ...derive, expression: derive.expression.replaceAll('"', quote) },
    }));
    return { transform: { dataset: 't', steps } };
  };
  const { datasetId } = await expectSameOnBoth(api, transformWith('"'), { onSpark: transformWith('`') });
  expect((await api.rows(datasetId)).slice(0, 2)).toEqual([
    { depth: null, age: null },
    { depth: 1, age: 1 },
  ]);
});
