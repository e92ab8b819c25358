import { createHash } from 'node:crypto';
import { type Job, mapRefs, runsOnSpark, unpackSpec } from '#contract';
import { BUILD_ID } from '#platform';
import { pinnedId } from '../inputs/resolved-inputs.js';

/**
 * Equal for jobs that must have the same result: the same spec on the same inputs, whatever the output is
 * called. It includes the build, so that an old result never hides a corrected one.
 */
export function fingerprintOf({ spec, inputs }: Job): string | undefined {
  const { key, fields, descriptor } = unpackSpec(
    mapRefs(spec, (type, ref) => pinnedId(inputs, type, ref) ?? ref),
  );
  // Spark SQL can read more than the job's inputs.
  if (!descriptor.isReusable || runsOnSpark(spec)) return undefined;
  const work = Object.entries(fields).filter(
    ([name]) => !descriptor.writes.some(({ field }) => field === name),
  );
  const resolved = JSON.stringify([BUILD_ID, key, work, inputs.map((input) => input.id)]);
  return createHash('sha256').update(resolved).digest('hex');
}
