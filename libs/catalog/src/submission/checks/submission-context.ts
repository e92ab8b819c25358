import type { SparkTarget } from '#compute';
import type { Dataset, Model, SpecKey, SpecOf } from '#contract';
import type { ComputeService } from '../../compute/compute.service.js';
import type { WorkFolder } from '../../compute/work-folder.js';

/** Resolves a spec's references. Whatever a check resolves becomes an input of the job. */
export interface SubmissionContext {
  dataset(ref: string): Promise<Dataset>;
  model(ref: string): Promise<Model>;
  upload(id: string): Promise<void>;
  /** For checks that need DuckDB, which only a compute child has. */
  run: WorkFolder['run'];
  /** Refuses a project that may not use the cluster. */
  sparkTarget(): Promise<SparkTarget>;
  /** For checks that may wait for it. */
  askSpark: ComputeService['askSpark'];
}

/** Refuses all that the inputs' schemas already show to be wrong. */
export type SpecCheck<Key extends SpecKey> = (
  spec: SpecOf<Key>,
  context: SubmissionContext,
) => Promise<unknown>;
