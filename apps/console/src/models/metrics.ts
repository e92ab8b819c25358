import type { Metrics } from '#contract';
import { formatNumber, formatShare } from '../text/numbers.js';

export interface Figure {
  key: { [Key in keyof Metrics]: Metrics[Key] extends number | null ? Key : never }[keyof Metrics];
  label: string;
  meaning: string;
  format: (value: number) => string;
}

const FIGURES: Figure[] = [
  { key: 'accuracy', label: 'Accuracy', meaning: 'Rows predicted right', format: formatShare },
  { key: 'areaUnderRoc', label: 'ROC AUC', meaning: '0.5 is chance, 1 is perfect', format: formatNumber },
  { key: 'areaUnderPr', label: 'PR AUC', meaning: 'Higher is better', format: formatNumber },
  { key: 'f1', label: 'F1', meaning: 'Higher is better', format: formatNumber },
  { key: 'logLoss', label: 'Log loss', meaning: 'Lower is better', format: formatNumber },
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
