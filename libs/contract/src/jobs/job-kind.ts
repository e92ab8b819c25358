import type { z } from 'zod';
import type { Engine } from '../datasets/engine.js';
import type { Dataset } from '../datasets/dataset.js';
import type { Model } from '../models/model.js';

/** What has names and versions. */
export type VersionedType = 'dataset' | 'model';
export type InputType = VersionedType | 'upload';

/** Training and Spark have their own queues, so that a short job never waits behind a model or a cluster. */
export type QueueName = 'jobs' | 'training' | 'spark';

/** An input that the spec does not name itself, such as the dataset that a named model was trained on. */
export interface ImpliedInput {
  type: InputType;
  id: string;
  /** Replaces the usual NOT_FOUND message, whose id the user never wrote. */
  ifDeleted?: string;
}

interface ReadOf<Type extends InputType, Resource, Spec> {
  type: Type;
  /** The path to the reference, with dots between. `*` is every item of a list, and `a|b` is either key. */
  field: string;
  /** What else the job reads because of this input. It may refuse the input. */
  implies?(this: void, input: Resource, spec: Spec, ref: string): ImpliedInput[];
}

/** A field of a spec that refers to an input. */
export type Read<Spec = unknown> =
  ReadOf<'dataset', Dataset, Spec> | ReadOf<'model', Model, Spec> | { type: 'upload'; field: string };

/** A field of a spec that names an output. */
export interface Write<Spec = unknown> {
  type: VersionedType;
  field: string;
  /** The name when the field is left out, if the spec alone shows it. */
  defaultName?(this: void, spec: Spec): string | undefined;
}

/** All that the service knows about a kind of job, apart from its handler. */
export interface JobKindDescriptor<
  Spec extends z.ZodObject = z.ZodObject,
  Result extends z.ZodObject = z.ZodObject,
> {
  spec: Spec;
  result: Result;
  /** Set if the result is a stored output itself, and not a report on one. */
  resultIs?: VersionedType | 'profile';
  /** In the order of the job's `inputs`. */
  reads: readonly Read<z.output<Spec>>[];
  writes: readonly Write<z.output<Spec>>[];
  /** For a job on a worker. Jobs on Spark all use the queue `spark`. */
  queue: Exclude<QueueName, 'spark'>;
  /** Whether the same spec on the same inputs may take an earlier job's result. */
  isReusable: boolean;
  /** Only for a kind that can run on Spark. */
  engine?(this: void, spec: z.output<Spec>): Engine | undefined;
  /** Deleting an input cancels such a job. Any other unfinished job blocks the delete. */
  isCancelledWithInput?: boolean;
}

/** Infers the types of the spec and the result. */
export const defineJobKind = <Spec extends z.ZodObject, Result extends z.ZodObject>(
  descriptor: JobKindDescriptor<Spec, Result>,
): JobKindDescriptor<Spec, Result> => descriptor;
