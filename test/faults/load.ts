import { sql } from '../support/internals.js';
import { homes, PRICE_MODEL } from '../support/tables.js';

export const IN_FLIGHT = 200;
const MAX_JOBS = 5000;
const SUBMITTERS = 8;

const tables = [{ alias: 't', dataset: 'homes' }];
const SPECS = [
  { ingest: { dataset: 'homes', name: 'copy' } },
  { profile: { dataset: 'homes' } },
  {
    query: {
      sql: 'SELECT region, sum(price) AS total FROM t GROUP BY 1 ORDER BY 1',
      tables,
      saveAs: 'totals',
    },
  },
  { query: { sql: 'SELECT area, rank() OVER (ORDER BY price) AS price_rank FROM t ORDER BY ALL', tables } },
  { transform: { dataset: 'homes', steps: [{ dropDuplicates: {} }], saveAs: 'distinct' } },
  { outliers: { dataset: 'homes', method: 'IQR' } },
  { predict: { model: 'price', dataset: 'homes' } },
  { train: { ...PRICE_MODEL, name: 'linear' } },
  { train: { ...PRICE_MODEL, algorithm: 'DECISION_TREE', name: 'tree' } },
  // These two start child jobs.
  { ingest: { dataset: 'halves' } },
  { train: { ...PRICE_MODEL, validation: { folds: 3 } } },
];
const SOME_HOMES = [30, 70, 110].map((area) => ({ area, region: 'coast' }));

/** A seeded mix of jobs, and what each of them gives when nothing goes wrong. */
export class Load {
  /** The index of its spec, by the id of each accepted job. */
  accepted = new Map();
  undisturbed = [];

  constructor(
    private api,
    private seed,
  ) {}

  async prepare() {
    await this.api.upload('homes', homes());
    await this.api.upload('halves', homes(30));
    await this.api.upload('halves', homes(20), { append: true });
    await this.api.run({ train: { ...PRICE_MODEL, name: 'price' } });
    for (const spec of SPECS) this.undisturbed.push(await this.outputOf((await this.api.run(spec)).id));
  }

  async count(condition) {
    const text = `SELECT count(*)::int FROM "Job" WHERE "projectId" = $1 AND (${condition})`;
    return (await sql(this.api.service, text, [this.api.projectId]))[0].count;
  }

  unfinished = () => this.count(`status IN ('QUEUED', 'RUNNING')`);

  async topUp() {
    for (let count; (count = await this.unfinished()) < IN_FLIGHT + SUBMITTERS;) {
      expect(this.accepted.size).toBeLessThan(MAX_JOBS);
      const picks = Array.from({ length: IN_FLIGHT + 3 * SUBMITTERS - count }, () => this.pick());
      await forEachConcurrently(picks, async (index) => {
        const { status, body } = await this.api.post('/v1/jobs?reuse=false', SPECS[index]);
        if (status >= 400) throw new Error(`The job was refused: ${JSON.stringify(body)}`);
        this.accepted.set(body.id, index);
      });
    }
  }

  expectUndisturbedOutputs = () =>
    forEachConcurrently([...this.accepted], async ([id, index]) =>
      expect(await this.outputOf(id)).toEqual(this.undisturbed[index]),
    );

  private pick() {
    this.seed = (this.seed * 48271) % (2 ** 31 - 1);
    return this.seed % SPECS.length;
  }

  private async outputOf(id) {
    const { kind, datasetId, modelId, result } = await this.api.read(`/v1/jobs/${id}`);
    if (kind === 'PROFILE') return result;
    if (kind !== 'TRAIN') return this.api.rows(datasetId);
    return (await this.api.post(`/v1/models/${modelId}/predict`, { rows: SOME_HOMES }).expect(200)).body;
  }
}

function forEachConcurrently(items, work) {
  const left = items.values();
  const take = async () => {
    for (const item of left) await work(item);
  };
  return Promise.all(Array.from({ length: SUBMITTERS }, take));
}
