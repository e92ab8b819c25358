import type { Metrics } from '#contract';

export function emptyMetrics(rowCount: number): Metrics {
  return {
    rowCount,
    rmse: null,
    mae: null,
    r2: null,
    residuals: null,
    accuracy: null,
    precision: null,
    recall: null,
    f1: null,
    logLoss: null,
    areaUnderRoc: null,
    areaUnderPr: null,
    averagePrecision: null,
    meanSquaredDistance: null,
    outlierShare: null,
    confusionMatrix: null,
    classes: null,
    rocCurve: null,
    prCurve: null,
  };
}
