import type { Metrics, ResidualPoint } from '#contract';
import { finiteOrNull, Moments } from '../numbers.js';
import { sortDoubles } from '../sort-doubles.js';
import { emptyMetrics } from './empty-metrics.js';
import type { Scored } from './scored.js';

const SAMPLED_RESIDUALS = 200;

export async function regressionMetrics({ rowCount, chunks }: Scored): Promise<Metrics> {
  const residuals = new Float64Array(rowCount);
  const [ofTarget, ofResiduals] = [new Moments(), new Moments()];
  const sample: ResidualPoint[] = [];
  const spacing = Math.max(1, rowCount / SAMPLED_RESIDUALS);
  let [done, squares, absoluteErrors] = [0, 0, 0];
  for await (const { target, predictions } of chunks) {
    for (let row = 0; row < target.length; row++, done++) {
      const residual = (residuals[done] = target[row] - predictions[row]);
      squares += residual * residual;
      absoluteErrors += Math.abs(residual);
      ofTarget.add(target[row]);
      ofResiduals.add(residual);
      if (done >= sample.length * spacing)
        sample.push({ actual: target[row], predicted: predictions[row], residual });
    }
  }
  sortDoubles(residuals);
  const quantile = (fraction: number): number => residuals[Math.max(1, Math.ceil(fraction * rowCount)) - 1];
  const [min, q1, median, q3, max] = [0, 0.25, 0.5, 0.75, 1].map(quantile);
  const stddev = finiteOrNull(ofResiduals.stddev ?? NaN);
  return {
    ...emptyMetrics(rowCount),
    rmse: finiteOrNull(Math.sqrt(squares / rowCount)),
    mae: finiteOrNull(absoluteErrors / rowCount),
    r2: finiteOrNull(1 - squares / ofTarget.sumOfSquares),
    residuals: Number.isFinite(absoluteErrors)
      ? { mean: ofResiduals.mean, stddev, min, q1, median, q3, max, sample }
      : null,
  };
}
