import { drift } from './drift.js';
import { evaluate } from './evaluate.js';
import { ingest } from './ingest.js';
import { outliers } from './outliers.js';
import { predict } from './predict.js';
import { profile } from './profile.js';
import { promote } from './promote.js';
import { query } from './query.js';
import { train } from './train.js';
import { transform } from './transform.js';

export { IngestSpec } from './ingest.js';
export { PredictSpec } from './predict.js';
export { ProfileSpec } from './profile.js';
export { QuerySpec } from './query.js';
export { TransformSpec } from './transform.js';

/** Every kind of job, by its key in a spec. */
export const JOB_KINDS = {
  ingest,
  profile,
  transform,
  query,
  outliers,
  train,
  predict,
  evaluate,
  drift,
  promote,
};
