import { chosenKey } from '../common/schema.js';
import type { JobSpec } from './job-spec.js';

export type RefKind = 'dataset' | 'model';

const KIND_OF_FIELD = new Map<string, RefKind>([
  ['dataset', 'dataset'],
  ['reference', 'dataset'],
  ['codeBook', 'dataset'],
  ['model', 'model'],
  ['models', 'model'],
]);

/** The spec with each of its references replaced. */
export function mapRefs(spec: JobSpec, replace: (kind: RefKind, ref: string) => string): JobSpec {
  const text = JSON.stringify(spec, (field, value: unknown) => {
    const kind = KIND_OF_FIELD.get(field);
    if (!kind || value === undefined) return value;
    return Array.isArray(value)
      ? value.map((ref) => replace(kind, ref as string))
      : replace(kind, value as string);
  });
  return JSON.parse(text) as JobSpec;
}

/** The names that a job stores its outputs under. */
export function outputNames(spec: JobSpec): Record<RefKind, string | undefined> {
  const { saveAs, modelName } = spec[chosenKey(spec)] as { saveAs?: string; modelName?: string };
  return { dataset: spec.ingest?.name ?? saveAs, model: spec.train?.name ?? modelName };
}
