import { SMALL_STEPS, withWarmService } from '../harness/assay.mjs';
import { atMost, median } from '../harness/figures.mjs';

const JOBS_IN_TURN = 30;
const JOBS_IN_BATCH = 100;
const JOBS_TO_WARM_UP = 16;
const CLIENTS = 8;

const runSmallJob = (service, dataset) => service.run({ transform: { dataset, steps: SMALL_STEPS } });

export function smallJob({ rounds }) {
  return withWarmService(async (service, dataset) => {
    const milliseconds = [];
    const { cpuSeconds } = await service.measure(async () => {
      while (milliseconds.length < rounds * JOBS_IN_TURN) {
        const start = performance.now();
        await runSmallJob(service, dataset);
        milliseconds.push(performance.now() - start);
      }
    });
    return {
      title: 'an aggregate of 891 rows, on a warm service',
      figures: [
        { ...atMost('ms from submission to result', median(milliseconds), 100), rounds: milliseconds },
        { label: 'ms of CPU for each', value: (1000 * cpuSeconds) / milliseconds.length },
      ],
    };
  });
}

export function workers({ rounds }) {
  return withWarmService(async (service, dataset) => {
    async function runBatch(count) {
      let left = count;
      const client = async () => {
        while (left-- > 0) await runSmallJob(service, dataset);
      };
      await Promise.all(Array.from({ length: CLIENTS }, client));
    }
    async function throughput(label) {
      await runBatch(JOBS_TO_WARM_UP);
      const rates = [];
      while (rates.length < rounds)
        rates.push(JOBS_IN_BATCH / (await service.measure(() => runBatch(JOBS_IN_BATCH))).seconds);
      return { label, value: median(rates), rounds: rates };
    }
    const alone = await throughput('jobs a second with one worker');
    await service.addWorker();
    return {
      title: `small jobs from ${CLIENTS} clients`,
      figures: [alone, await throughput('jobs a second with two workers')],
    };
  });
}
