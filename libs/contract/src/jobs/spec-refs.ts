// What a spec reads and writes, as its kind's descriptor declares it.
import type { InputType, Read, VersionedType } from './job-kind.js';
import { type JobSpec, unpackSpec } from './job-spec.js';

type Fields = Record<string, unknown>;

/** Each place that the path leads to, as its object and key, in the order of the spec. */
function* locate(parent: Fields, [segment, ...rest]: string[]): Generator<[parent: Fields, key: string]> {
  for (const key of segment === '*' ? Object.keys(parent) : segment.split('|')) {
    if (parent[key] === undefined || parent[key] === null) continue;
    if (rest.length === 0) yield [parent, key];
    else yield* locate(parent[key] as Fields, rest);
  }
}

/** The references that a spec has in a declared field. */
export function refsIn(fields: object, { field }: Pick<Read, 'field'>): string[] {
  return [...locate(fields as Fields, field.split('.'))].map(([parent, key]) => parent[key] as string);
}

/** The references that a spec names. */
export function inputRefs(spec: JobSpec): { type: InputType; ref: string }[] {
  const { fields, descriptor } = unpackSpec(spec);
  return descriptor.reads.flatMap((read) => refsIn(fields, read).map((ref) => ({ type: read.type, ref })));
}

/** A copy of the spec, with each reference to a dataset or a model replaced. */
export function mapRefs(spec: JobSpec, replace: (type: VersionedType, ref: string) => string): JobSpec {
  const copy = JSON.parse(JSON.stringify(spec)) as JobSpec;
  const { fields, descriptor } = unpackSpec(copy);
  for (const { type, field } of descriptor.reads) {
    if (type === 'upload') continue;
    for (const [parent, key] of locate(fields, field.split('.')))
      parent[key] = replace(type, parent[key] as string);
  }
  return copy;
}

/** The names that a job stores its outputs under. */
export function outputNames(spec: JobSpec): Partial<Record<VersionedType, string>> {
  const { fields, descriptor } = unpackSpec(spec);
  return Object.fromEntries(
    descriptor.writes.map((write) => [
      write.type,
      refsIn(fields, write).at(0) ?? write.defaultName?.(fields),
    ]),
  );
}
