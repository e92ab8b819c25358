import { type ChoiceMetric, isLowerBetter, type MetricField, type Metrics } from '#contract';
import { formatNumber, formatShare } from '../text/numbers.js';

export interface Figure {
  key: MetricField;
  label: string;
  meaning: string;
  format: (value: number) => string;
}

export const directionOf = (metric: ChoiceMetric): string =>
  `${isLowerBetter(metric) ? 'Lower' : 'Higher'} is better`;

const FIGURES: Figure[] = [
  { key: 'accuracy', label: 'Accuracy', meaning: 'Rows predicted right', format: formatShare },
  { key: 'areaUnderRoc', label: 'ROC AUC', meaning: '0.5 is chance, 1 is perfect', format: formatNumber },
  { key: 'areaUnderPr', label: 'PR AUC', meaning: directionOf('AREA_UNDER_PR'), format: formatNumber },
  { key: 'f1', label: 'F1', meaning: directionOf('F1'), format: formatNumber },
  { key: 'logLoss', label: 'Log loss', meaning: directionOf('LOG_LOSS'), format: formatNumber },
  { key: 'r2', label: 'R²', meaning: '1 is perfect', format: formatNumber },
  { key: 'rmse', label: 'RMSE', meaning: 'Root mean squared error', format: formatNumber },
  { key: 'mae', label: 'MAE', meaning: 'Mean absolute error', format: formatNumber },
  {
    key: 'meanSquaredDistance',
    label: 'Mean squared distance',
    meaning: 'Lower is closer',
    format: formatNumber,
  },
  { key: 'outlierShare', label: 'Flagged', meaning: 'Rows called outliers', format: formatShare },
];

/** The figures that apply to any of these. */
export const figuresOf = (...all: Metrics[]): Figure[] =>
  FIGURES.filter(({ key }) => all.some((metrics) => metrics[key] !== null));

export function textOf({ key, format }: Figure, metrics: Metrics): string {
  const value = metrics[key];
  return value === null ? '–' : format(value);
}
