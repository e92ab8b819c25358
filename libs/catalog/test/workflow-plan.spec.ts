import { pinnedSpec, planJobs } from '../src/workflows/workflow-plan.js';

const queryOn = (dataset) => ({ query: { sql: 'FROM t', tables: [{ alias: 't', dataset }] } });
const dependenciesOf = (specs) => planJobs(specs).map((job) => job.dependsOn);

it('makes a job wait for the last earlier one that writes a name that it reads', () => {
  const specs = [
    { transform: { dataset: 'raw', steps: [], saveAs: 'a' } },
    { transform: { dataset: 'a', steps: [], saveAs: 'a' } },
    { train: { dataset: 'raw', name: 'a' } },
    { transform: { dataset: 'raw', steps: [{ join: { dataset: 'a', on: ['id'] } }] } },
    { predict: { model: 'a', dataset: 'a' } },
    queryOn('a@1'),
  ];
  expect(dependenciesOf(specs)).toEqual([[], [0], [], [1], [1, 2], []]);
});

it('counts reading a dataset again as writing its name', () => {
  const specs = [{ ingest: { dataset: 'sales', options: { delimiter: ';' } } }, queryOn('sales')];
  const jobs = planJobs(specs);
  expect(jobs[1].dependsOn).toEqual([0]);
  jobs[0].datasetId = 'ds_new';
  expect(pinnedSpec(specs, jobs, 1)).toEqual(queryOn('ds_new'));
});

it('leaves a reference by id on that very version', () => {
  const id = `ds_${'0'.repeat(32)}`;
  expect(dependenciesOf([{ ingest: { dataset: id } }, queryOn(id)])).toEqual([[], []]);
});
