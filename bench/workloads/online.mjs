import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { FEATURES, heldOutFile } from '../data/numeric.mjs';
import { requireSame } from '../harness/agreement.mjs';
import { withWarmService } from '../harness/assay.mjs';
import { atLeast, atMost, median } from '../harness/figures.mjs';
import { killOnExit } from '../harness/cleanup.mjs';
import { applyLoad } from '../harness/load.mjs';

const WARM_UP_SECONDS = 2;
const LOAD_SECONDS = 4;
const PATH = '/v1/models/served/predict';

const boostingOf = (dataset, treeCount) => ({
  dataset,
  target: 'label',
  features: FEATURES,
  algorithm: 'GRADIENT_BOOSTING',
  params: { treeCount, earlyStoppingRounds: 0 },
  validation: { testFraction: 0 },
});

export async function online({ rounds, hasPeers }) {
  const file = await heldOutFile('labelled');
  return withWarmService(async (service) => {
    const { id } = await service.uploadUnprofiled('rows', [file]);
    await service.run({ train: { ...boostingOf(id, 100), name: 'served' } });
    const { rows } = await service.client.datasets.rowPage(id, { columns: FEATURES, limit: 1 });
    const batch = await service.run({ predict: { model: 'served', dataset: id } });
    const request = {
      key: (await service.client.keys.create({ role: 'READ', name: 'load' })).secret,
      body: JSON.stringify({ rows }),
    };
    async function predict(seconds = LOAD_SECONDS) {
      const load = await applyLoad(service.url + PATH, request, seconds);
      for (const response of load.responses) {
        const [{ probabilities }] = JSON.parse(response).predictions;
        requireSame('the probability', probabilities.at(-1).probability, batch.result.rows[0].probability_1);
      }
      return load;
    }

    await predict(WARM_UP_SECONDS);
    const runs = [];
    while (runs.length < rounds) {
      const { result: idle, cpuSeconds, seconds } = await service.measure(predict);
      const empty = hasPeers ? await loadEmptyRoute(request) : undefined;
      const busy = await whileTraining(service, id, predict);
      runs.push({ idle, empty, busy, cpuMicroseconds: (1e6 * cpuSeconds) / (idle.perSecond * seconds) });
    }
    const of = (figure) => median(runs.map(figure));
    const againstEmpty = () => [
      { label: 'requests a second to an empty Nest route', value: of(({ empty }) => empty.perSecond) },
      atLeast(
        'throughput over the empty route’s',
        of(({ idle, empty }) => idle.perSecond / empty.perSecond),
        0.5,
      ),
    ];
    return {
      title: 'online prediction of one row by 100 trees, with a key',
      figures: [
        { label: 'predictions a second', value: of(({ idle }) => idle.perSecond) },
        { label: 'µs of CPU for each', value: of(({ cpuMicroseconds }) => cpuMicroseconds) },
        ...(hasPeers ? againstEmpty() : []),
        { label: 'p99, ms', value: of(({ idle }) => idle.p99Ms) },
        atMost(
          'p99 while a training job runs, over that',
          of(({ idle, busy }) => busy.p99Ms / idle.p99Ms),
          2,
        ),
      ],
    };
  });
}

async function loadEmptyRoute(request) {
  const server = spawn(process.execPath, ['bench/peers/empty-route.mjs', PATH], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(server, 'close');
  killOnExit(server.pid, closed);
  try {
    const [url] = await Promise.race([once(server.stdout, 'data'), closed]);
    const address = `${url}`.trim() + PATH;
    await applyLoad(address, request, WARM_UP_SECONDS);
    return await applyLoad(address, request, LOAD_SECONDS);
  } finally {
    server.kill();
    await closed;
  }
}

async function whileTraining(service, dataset, work) {
  const { jobs } = service.client;
  let job = await jobs.submit(
    { train: boostingOf(dataset, 10_000) },
    { reuse: false, timeLimitSeconds: 120 },
  );
  while (job.progress === 0 && !job.endedAt) job = await sleep(100).then(() => jobs.get(job.id));
  const outcome = await work();
  if ((await jobs.cancel(job.id)).status !== 'CANCELLED')
    throw new Error('The training job ended before the load did.');
  return outcome;
}
