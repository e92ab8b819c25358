import { z } from 'zod';
import { chosenKey, named, oneOf } from '../common/schema.js';
import type { JobKindDescriptor, QueueName } from './job-kind.js';
import { JOB_KINDS } from './kinds/index.js';

type Kinds = typeof JOB_KINDS;

/** A kind as a spec writes it: `train`. */
export type SpecKey = keyof Kinds;
export const SPEC_KEYS = Object.keys(JOB_KINDS) as SpecKey[];

/** A kind as a job reports it: `TRAIN`. */
export type JobKind = Uppercase<SpecKey>;
export const kindOf = (key: SpecKey): JobKind => key.toUpperCase() as JobKind;
export const JobKind = named('JobKind', z.enum(SPEC_KEYS.map(kindOf)));

export const JobSpec = oneOf(
  'JobSpec',
  Object.fromEntries(SPEC_KEYS.map((key) => [key, JOB_KINDS[key].spec])) as {
    [Key in SpecKey]: Kinds[Key]['spec'];
  },
  'What a job is to do. It has exactly one key.',
);
export type JobSpec = z.infer<typeof JobSpec>;

export type SpecOf<Key extends SpecKey> = NonNullable<JobSpec[Key]>;
export type ResultOf<Key extends SpecKey> = z.output<Kinds[Key]['result']>;

const BY_KIND = Object.fromEntries(SPEC_KEYS.map((key) => [kindOf(key), JOB_KINDS[key]]));

export const descriptorOf = (kind: JobKind): JobKindDescriptor => BY_KIND[kind];

export const kindsWhere = (test: (descriptor: JobKindDescriptor) => boolean | undefined): JobKind[] =>
  JobKind.options.filter((kind) => test(descriptorOf(kind)));

/** A spec's one key, the fields under that key, and the descriptor of that kind. */
export function unpackSpec(spec: JobSpec): {
  key: SpecKey;
  fields: SpecOf<SpecKey>;
  descriptor: JobKindDescriptor;
} {
  const key = chosenKey(spec);
  return { key, fields: spec[key] as SpecOf<SpecKey>, descriptor: JOB_KINDS[key] };
}

export function runsOnSpark(spec: JobSpec): boolean {
  const { fields, descriptor } = unpackSpec(spec);
  return descriptor.engine?.(fields) === 'SPARK';
}

/** During a rolling upgrade, the kind may be one that this build lacks. */
export function queueOf({ kind, onSpark }: { kind: string; onSpark?: boolean }): QueueName {
  if (onSpark) return 'spark';
  const known = JobKind.safeParse(kind);
  return known.success ? descriptorOf(known.data).queue : 'jobs';
}
