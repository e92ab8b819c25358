import { deepStrictEqual } from 'node:assert';
import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { FEATURES, numericFile } from '../data/numeric.mjs';
import { seeded } from '../data/seeded.mjs';
import { withWarmService } from '../harness/assay.mjs';
import { atMost, median } from '../harness/figures.mjs';

const TIMINGS_PER_ROUND = 5;
const ROWS_PER_APPEND = 100;
const APPENDS_PER_MEDIAN = 11;

async function timed(work) {
  const start = performance.now();
  const output = await work();
  return { ms: performance.now() - start, output };
}

/** Times two pieces of work in turn. Their outputs must be equal. */
async function compare(label, count, work, baseline, limit) {
  const pairs = [];
  while (pairs.length < count) {
    const pair = [await timed(work), await timed(baseline)];
    deepStrictEqual(pair[0].output, pair[1].output, `The outputs differ: ${label}`);
    pairs.push(pair.map(({ ms }) => ms));
  }
  return figureOf(label, pairs, limit);
}

function figureOf(label, pairs, limit) {
  const [ours, theirs] = [0, 1].map((side) => Math.round(median(pairs.map((pair) => pair[side]))));
  const rounds = pairs.map(([one, other]) => one / other);
  const figure = { label: `${label} (${ours} ms and ${theirs} ms)`, value: median(rounds), rounds };
  return limit ? { ...figure, ...atMost(figure.label, figure.value, limit) } : figure;
}

const query = async (service, dataset, sql) =>
  (await service.run({ query: { sql, tables: [{ alias: 't', dataset }] } })).rows;

export async function columns({ rounds, scaled }) {
  const rowCount = scaled(2_000_000);
  const file = await numericFile('plain', rowCount);
  return withWarmService(async (service) => {
    const { id } = await service.uploadUnprofiled('wide', [file]);
    const derive = async (dataset, at, rewrite = false) => {
      const steps = [{ derive: { name: `added${at}`, expression: `${FEATURES[at]} * 2 + x23` } }];
      const job = await service.client.jobs.submit(
        { transform: { dataset, steps, rewrite } },
        { reuse: false },
      );
      return service.client.jobs.wait(job.id);
    };
    const addFive = async (rewrite) => {
      let dataset = id;
      for (let at = 0; at < 5; at++) dataset = (await derive(dataset, at, rewrite && at === 4)).datasetId;
      return dataset;
    };
    const count = rounds * TIMINGS_PER_ROUND;
    const made = [];
    const deriveOnce = (rewrite) => async () => {
      const { datasetId, result } = await derive(id, 0, rewrite);
      made.push(datasetId);
      return result.rows;
    };
    await service.measure(() => undefined);
    const figures = [
      await compare('one derived column over a rewrite', count, deriveOnce(false), deriveOnce(true), 0.2),
    ];
    for (const dataset of made) await service.client.datasets.delete(dataset);

    const oneFile = await addFive(true);
    const scans = {
      'all 29 columns': 'SELECT sum(CAST(COLUMNS(*) * 10000 AS BIGINT)) FROM t',
      'three columns in three files': 'SELECT count(*), min(added1), max(added4) FROM t WHERE x0 > 1',
      'all columns, for a tenth of the rows in order': 'FROM t WHERE x0 > 1.28',
    };
    for (const [what, sql] of Object.entries(scans)) {
      const [firsts, scanOf] = [[], (dataset) => () => query(service, dataset, sql)];
      let sixFiles;
      while (firsts.length < count) {
        sixFiles = await addFive(false);
        await service.measure(() => undefined);
        firsts.push([(await timed(scanOf(sixFiles))).ms, (await timed(scanOf(oneFile))).ms]);
      }
      figures.push(
        figureOf(`a first scan of ${what}, over one file`, firsts, 1.2),
        await compare(
          `a later scan of ${what}, over one file`,
          count,
          scanOf(sixFiles),
          scanOf(oneFile),
          1.2,
        ),
      );
    }
    return { title: `columns added to ${rowCount} x 24`, figures };
  });
}

function dailyFiles(count) {
  const { below, pick } = seeded(1);
  const header = 'id,day,shop,item,units,price,returned\n';
  const days = Array.from({ length: count }, (_unused, day) => {
    const date = new Date(Date.UTC(2020, 0, 1 + day)).toISOString().slice(0, 10);
    const line = (_none, at) => [
      day * ROWS_PER_APPEND + at,
      date,
      pick(['north', 'south', 'east', 'west']),
      `item ${below(500)}`,
      below(20),
      below(10_000) / 100 + 0.5,
      below(9) === 0,
    ];
    return `${Array.from({ length: ROWS_PER_APPEND }, line).join('\n')}\n`;
  });
  return { days: days.map((lines) => header + lines), whole: header + days.join('') };
}

export async function appends({ rounds, scaled }) {
  const appendCount = Math.max(50, Math.ceil(scaled(1_000_000) / 1000));
  const { days, whole } = dailyFiles(appendCount + 1);
  return withWarmService(async (service) => {
    const { datasets } = service.client;
    const call = async (path, body) => {
      const headers = { authorization: `Bearer ${service.key}` };
      const response = await fetch(`${service.url}/v1/${path}`, {
        method: body ? 'POST' : 'GET',
        headers,
        body,
      });
      const bytes = Buffer.from(await response.arrayBuffer());
      if (!response.ok) throw new Error(`${path}: ${bytes}`);
      return bytes;
    };
    const upload = async (name, text) =>
      service.resultOf(JSON.parse(await call(`datasets?name=${name}&append=true&wait=60`, text)));
    await upload('once', whole);
    const times = [];
    for (const [at, day] of days.entries()) {
      // The early appends are each profiled, which would slow the next and flatter the late ones.
      if (at <= 2 * APPENDS_PER_MEDIAN) await service.measure(() => undefined);
      times.push((await timed(() => upload('daily', day))).ms);
    }
    const around = (at) => median(times.slice(at - 5).slice(0, APPENDS_PER_MEDIAN));
    const late = around(appendCount - 5);
    const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
    const reads = {
      'a query': (name) =>
        query(service, name, 'SELECT shop, sum(units), max(price) FROM t GROUP BY 1 ORDER BY 1'),
      'a filtered page of rows': async (name) =>
        (await datasets.rowPage(name, { filter: "day >= '2020-01-02'" })).rows,
      'a CSV export': async (name) => digest(await call(`datasets/${name}/export`)),
      'a Parquet export': async (name) =>
        String((await call(`datasets/${name}/export?format=parquet`)).subarray(-4)),
    };
    const compareReads = async (when, count, limit) => {
      const figures = [];
      for (const [what, read] of Object.entries(reads))
        figures.push(
          await compare(
            `${what} ${when}, over one upload`,
            count,
            () => read('daily'),
            () => read('once'),
            limit,
          ),
        );
      return figures;
    };
    const atOnce = await compareReads('at once', 3);
    while ((await datasets.storage('daily')).isMergePending) await sleep(100);
    await service.measure(() => undefined);
    return {
      title: `${appendCount} appends of ${ROWS_PER_APPEND} rows`,
      figures: [
        figureOf('the last appends over the tenth', [[late, around(10)]], 1.2),
        figureOf('the last appends over the thirtieth', [[late, around(30)]], 1.2),
        ...atOnce,
        ...(await compareReads('once merged', rounds * TIMINGS_PER_ROUND, 1.5)),
        {
          label: 'bytes of Parquet over bytes of CSV',
          value: (await datasets.storage('daily')).bytes / whole.length,
        },
        {
          label: 'kB in a page of 100 versions',
          value: (await call('datasets?name=daily&limit=100')).length / 1000,
        },
      ],
    };
  });
}
