import { flights, growth } from './flights.mjs';
import { ingest } from './ingest.mjs';
import { boosting, forest, kmeans, linear, logistic } from './models.mjs';
import { mortality } from './mortality.mjs';
import { online } from './online.mjs';
import { dbscan, isolation } from './outliers.mjs';
import { smallJob, workers } from './small-jobs.mjs';
import { appends, columns } from './storage.mjs';
import { titanic } from './titanic.mjs';

/** Each takes the run's options, and returns a `title`, `figures`, and perhaps each side's `costs`. */
export const WORKLOADS = {
  titanic,
  'small-job': smallJob,
  workers,
  online,
  linear,
  logistic,
  boosting,
  forest,
  isolation,
  dbscan,
  kmeans,
  columns,
  appends,
  ingest,
  flights,
  growth,
  mortality,
};
