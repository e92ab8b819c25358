import { measure } from './process-tree.mjs';

/** Times work as a whole, and each part that it runs as `stage(name, part)`. */
export async function measureStages(service, work) {
  const stages = {};
  const whole = await service.measure(() =>
    work(async (name, part) => {
      const { result, ...cost } = await measure(service.pid, part);
      stages[name] = cost;
      return result;
    }),
  );
  const peakBytes = Math.max(...[whole, ...Object.values(stages)].map((cost) => cost.peakBytes));
  return { ...whole, peakBytes, stages };
}
