import { Client, expectProblem } from '../../support/client.js';
import { ENDLESS_SQL, homes, PRICE_MODEL } from '../../support/tables.js';

const NEVER = '0 0 1 1 *';

let api;
beforeEach(async () => {
  api = await Client.ofNewProject();
  await api.upload('homes', homes());
});

const schedule = async (name, jobs) =>
  (await api.post('/v1/schedules', { name, cron: NEVER, jobs }).expect(201)).body;

it('lists what needs a dataset and what was made from it, and a delete names the first', async () => {
  const { modelId } = await api.run({ train: { ...PRICE_MODEL, name: 'price' } });
  const { datasetId } = await api.run({ predict: { model: 'price', dataset: 'homes' } });
  const { id } = await schedule('nightly', [{ predict: { model: 'price', dataset: 'homes' } }]);
  const [needing, made] = [
    { kind: 'SCHEDULE', id, name: 'nightly', needsIt: true },
    { kind: 'DATASET', id: datasetId, name: null, needsIt: false },
  ];
  expect((await api.read('/v1/datasets/homes/dependants')).items).toEqual([
    needing,
    made,
    { kind: 'MODEL', id: modelId, name: 'price', needsIt: false },
  ]);
  const { model } = await api.data(
    '{ model(ref: "price") { dependants { items { kind id name needsIt } } } }',
  );
  expect(model.dependants.items).toEqual([needing, made]);

  expectProblem(await api.delete('/v1/datasets/homes'), 409, 'IN_USE', /the schedule "nightly".*force/);
  expectProblem(await api.delete('/v1/models/price'), 409, 'IN_USE', /the schedule "nightly"/);
  expect(await api.rows('homes')).toHaveLength(60);
  await api.delete('/v1/datasets/homes?force=true').expect(204);
  expect(await api.data('mutation { deleteModel(ref: "price", force: true) }')).toEqual({
    deleteModel: true,
  });
});

it('deletes a version that no schedule would miss', async () => {
  await api.upload('homes', homes(30));
  await api.upload('homes', homes(40));
  const clean = { transform: { dataset: 'homes', saveAs: 'clean', steps: [] } };
  await api.run(clean);
  await schedule('newest', [clean, { profile: { dataset: 'clean' } }]);
  await schedule('pinned', [{ profile: { dataset: 'homes@2' } }]);
  for (const ref of ['clean', 'homes@1', 'homes@3']) await api.delete(`/v1/datasets/${ref}`).expect(204);
  expectProblem(await api.delete('/v1/datasets/homes'), 409, 'IN_USE', /(?=.*"newest")(?=.*"pinned")/);
});

it('refuses to delete what a running workflow has yet to use', async () => {
  const jobs = [
    { query: { sql: ENDLESS_SQL, tables: [], saveAs: 'never' } },
    { drift: { dataset: 'never', reference: 'homes' } },
  ];
  const { body } = await api.post('/v1/workflows', { jobs }).expect(202);
  const refusal = await api.delete('/v1/datasets/homes');
  await api.post(`/v1/workflows/${body.id}/cancel`).expect(200);
  expectProblem(refusal, 409, 'IN_USE', new RegExp(`the workflow ${body.id}`));
  await api.delete('/v1/datasets/homes').expect(204);
});
