// Random steps, appends, deletes, merges and sweeps, against tables that are plain arrays.
import fc from 'fast-check';
import { Client, eventually } from '../../support/client.js';
import { objectKeys, sql } from '../../support/internals.js';
import { startService } from '../../support/service.js';
import { csvOf, expectNoLeftovers, untilJobsEnd, untilMerged } from '../../support/storage.js';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j', 'k', 'l'];
const ACTIONS_PER_RUN = 45;

let service;
beforeAll(async () => {
  service = await startService({ ASSAY_SWEEP_INTERVAL_SECONDS: '1', ASSAY_MERGE_AFTER_SECONDS: '0' });
});
afterAll(() => service.remove());

const pick = (items, choice) => items[choice % items.length];
const only = (rows, columns) =>
  rows.map((row) => Object.fromEntries(columns.map((name) => [name, row[name] ?? null])));
const mapped = ({ rows }, columns, change = () => ({})) => ({
  columns,
  rows: only(
    rows.map((row) => ({ ...row, ...change(row) })),
    columns,
  ),
});

/** Each gives a step on a table, and the table after it. The column `id` is always there, and always unique. */
const STEPS = [
  (table, from, to) => [
    { derive: { name: to, expression: `${from} + 1` } },
    mapped(table, [...new Set([...table.columns, to])], (row) => ({
      [to]: row[from] === null ? null : row[from] + 1,
    })),
  ],
  (table, from) =>
    from !== 'id' && [
      { drop: { columns: [from] } },
      mapped(
        table,
        table.columns.filter((name) => name !== from),
      ),
    ],
  (table, from) => [{ select: { columns: [from, 'id'] } }, mapped(table, [...new Set([from, 'id'])])],
  (table, from, to) =>
    from !== 'id' &&
    !table.columns.includes(to) && [
      { rename: { column: from, as: to } },
      mapped(
        table,
        table.columns.map((name) => (name === from ? to : name)),
        (row) => ({ [to]: row[from] }),
      ),
    ],
  (table, from) => [
    { fillMissing: { column: from, value: -1 } },
    mapped(table, table.columns, (row) => ({ [from]: row[from] ?? -1 })),
  ],
  (table, _from, _to, choice) => {
    const least = pick(table.rows, choice)?.id ?? 0;
    return [
      { filter: { where: `id >= ${least}` } },
      { ...table, rows: table.rows.filter(({ id }) => id >= least) },
    ];
  },
];

class World {
  /** The live versions, the oldest first. */
  versions = [];
  nextId = 0;

  constructor(public api) {}

  async append([name, width, count, kind]) {
    const earlier = this.versions.findLast((version) => version.name === pick(['x', 'x', 'y'], name));
    const isUpsert = kind % 5 === 0 && earlier?.rows.length > 0;
    const columns = ['id', ...NAMES.slice(width % 3, (width % 3) + 1 + (width % 2))];
    // Now and then a fraction widens a column.
    const rows = Array.from({ length: 1 + (count % 4) }, (_unused, at) => {
      const id = isUpsert && at === 0 ? pick(earlier.rows, count).id : this.nextId++;
      return {
        ...Object.fromEntries(
          columns.map((column, index) => [column, id * 7 + index + (kind % 23 === 1 ? 0.5 : 0)]),
        ),
        id,
      };
    });
    const options = { append: true, ...(isUpsert && { key: 'id' }) };
    const made = await this.api.upload(
      pick(['x', 'x', 'y'], name),
      `${csvOf(columns, rows)}${kind % 7 === 2 ? '1,2,3,4,5\n' : ''}`,
      { ...options, headerRow: 1 },
    );
    const all = [...new Set([...(earlier?.columns ?? []), ...columns])];
    const kept = (earlier?.rows ?? []).filter(({ id }) => !rows.some((row) => row.id === id));
    const rejectedCount = (earlier?.rejectedCount ?? 0) + Number(kind % 7 === 2);
    this.versions.push({
      id: made.id,
      name: made.name,
      columns: all,
      rows: only([...kept, ...rows], all),
      rejectedCount,
    });
  }

  async transform([which, saveAs, ...choices]) {
    const input = pick(this.versions.slice(-4), which);
    let table = input;
    const steps = [];
    for (const choice of choices) {
      const made = pick([STEPS[0], ...STEPS], choice)(
        table,
        pick(table.columns, choice >> 3),
        pick(NAMES, choice >> 6),
        choice >> 4,
      );
      if (!made) continue;
      steps.push(made[0]);
      table = made[1];
    }
    await this.save(input, steps, pick(['x', 'y', undefined], saveAs), table);
  }

  /** So many jobs that each add a file that the range has too many. */
  async widen([which]) {
    let input = pick(this.versions, which);
    for (const name of NAMES.slice(3)) {
      const [step, table] = STEPS[0](input, 'id', name);
      input = await this.save(input, [step], undefined, table);
    }
  }

  async save(input, steps, name, { columns, rows }) {
    const { datasetId: id } = await this.api.run({ transform: { dataset: input.id, steps, saveAs: name } });
    // A repeated job may return the version that it made before.
    if (!this.versions.some((version) => version.id === id))
      this.versions.push({ id, name, columns, rows, rejectedCount: 0 });
    return this.versions.find((version) => version.id === id);
  }

  async delete([which, isNewest]) {
    const version = isNewest % 2 ? this.versions.at(-1) : pick(this.versions, which);
    await this.api.delete(`/v1/datasets/${version.id}`).expect(204);
    this.versions.splice(this.versions.indexOf(version), 1);
  }

  async merge() {
    await untilMerged(this.api);
    for (const version of this.versions.slice(-3)) await this.check(version);
  }

  async sweep() {
    await expectNoLeftovers(this.api);
  }

  async check({ id, columns, rows, rejectedCount }) {
    const page = await this.api.read(`/v1/datasets/${id}/rows?limit=10000`);
    expect({ columns: page.columns.map(({ name }) => name), rows: page.rows }).toEqual({ columns, rows });
    const lines = String(await this.api.download(`/v1/datasets/${id}/export?format=jsonl`)).split('\n');
    expect(lines.filter(Boolean).map((line) => JSON.parse(line))).toEqual(rows);
    expect((await this.api.read(`/v1/datasets/${id}/rejected`)).items).toHaveLength(rejectedCount);
  }
}

const WEIGHTS = { append: 20, transform: 8, delete: 6, merge: 3, sweep: 1, widen: 1 };
const ACTION = fc.tuple(
  fc.constantFrom(...Object.entries(WEIGHTS).flatMap(([name, weight]) => Array(weight).fill(name))),
  fc.array(fc.nat(2 ** 20), { minLength: 4, maxLength: 5 }),
);

it.concurrent.each([1, 2, 3])(
  'keeps every live version as it was, and no file that none needs: seed %d',
  async (seed) => {
    const world = new World(await Client.ofNewProject(service));
    const { api, versions } = world;
    for (const [action, choices] of fc.sample(fc.noBias(ACTION), { seed, numRuns: ACTIONS_PER_RUN }))
      await world[versions.length === 0 ? 'append' : action](choices);
    await expectNoLeftovers(api);
    for (const version of versions) await world.check(version);
    expect(await objectKeys(api)).toContainEqual(expect.stringContaining('/outputs/mrg_'));

    await untilJobsEnd(api);
    await Promise.all(versions.map(({ id }) => api.delete(`/v1/datasets/${id}`).expect(204)));
    await eventually(async () => expect(await objectKeys(api)).toEqual([]));
    for (const table of ['Manifest', 'DataFile', 'Ingest'])
      expect(await sql(service, `SELECT * FROM "${table}" WHERE "projectId" = $1`, [api.projectId])).toEqual(
        [],
      );
  },
  300_000,
);
