import { createHash } from 'node:crypto';
import { chosenKey, type Job, mapRefs, type VersionedType } from '#contract';
import { BUILD_ID } from '#platform';

/**
 * The same for jobs that must have the same result: the same spec on the same inputs, whatever the
 * output is called. The build is part of it, so that a corrected result is never hidden by an old one.
 */
export function fingerprintOf({ spec, inputs }: Job): string | undefined {
  // An ingest is asked for again to get a new version, and an append depends on more than its inputs.
  if (spec.ingest) return undefined;
  const idOf = (kind: VersionedType, ref: string): string =>
    inputs.find((input) => input.ref === ref && input.id.startsWith(kind === 'model' ? 'mdl_' : 'ds_'))?.id ??
    ref;
  const key = chosenKey(spec);
  const {
    saveAs: _saveAs,
    name: _name,
    modelName: _modelName,
    ...work
  } = mapRefs(spec, idOf)[key] as Record<string, unknown>;
  const resolved = JSON.stringify([BUILD_ID, key, work, inputs.map((input) => input.id)]);
  return createHash('sha256').update(resolved).digest('hex');
}
