import { SPEC_KEYS, type SpecKey } from '#contract';
import { driftHandler } from './drift.handler.js';
import { evaluateHandler } from './evaluate.handler.js';
import { ingestHandler } from './ingest.handler.js';
import type { JobHandler } from './job-handler.js';
import { outliersHandler } from './outliers.handler.js';
import { predictHandler } from './predict.handler.js';
import { profileHandler } from './profile.handler.js';
import { promoteHandler } from './promote.handler.js';
import { queryHandler } from './query.handler.js';
import { trainHandler } from './train.handler.js';
import { transformHandler } from './transform.handler.js';

export const HANDLERS: readonly JobHandler[] = [
  ingestHandler,
  profileHandler,
  transformHandler,
  queryHandler,
  outliersHandler,
  trainHandler,
  predictHandler,
  evaluateHandler,
  driftHandler,
  promoteHandler,
];

/** Fails unless each kind of job has exactly one handler. */
export function indexHandlers(handlers: readonly JobHandler[]): Record<SpecKey, JobHandler> {
  const entries = SPEC_KEYS.map((key) => {
    const found = handlers.filter((handler) => handler.key === key);
    if (found.length !== 1)
      throw new Error(`The job kind ${key} has ${found.length} handlers; it needs one.`);
    return [key, found[0]];
  });
  return Object.fromEntries(entries) as Record<SpecKey, JobHandler>;
}
