import type { Job, JobResult, Model, Profile } from '#contract';
import type { NewDataset } from '../datasets/versions.service.js';
import type { NewModel } from '../models/models.service.js';

/** What an attempt made. Its objects are stored already, but nothing refers to them yet. */
export interface JobOutput {
  dataset?: NewDataset;
  /** For an append: the newest version of the dataset's name when the work began, or null for none. */
  appendsTo?: string | null;
  model?: NewModel;
  profile?: { datasetId: string; profile: Profile };
  /** The version to promote: the candidate, or the one that it was compared with. */
  promotion?: { winnerId: string; candidate: Model; comparedWithId: string | undefined };
  /** Left out if the kind's descriptor has `resultIs`. */
  result?: JobResult;
  /** Whether the same work would give the same result, so that a later job may reuse this one. */
  isDeterministic?: boolean;
  /** The earlier job that this output was copied from. */
  reuses?: Job;
}
