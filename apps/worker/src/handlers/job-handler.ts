import type { JobOutput } from '#catalog';
import type { PieceResult, SpecKey, SpecOf } from '#contract';
import type { JobContext } from '../job-context.js';

/** Does one kind of job. It stores files, but publishes nothing itself. */
export interface JobHandler<Key extends SpecKey = SpecKey, Piece = unknown> {
  key: Key;
  run(spec: SpecOf<Key>, context: JobContext): Promise<JobOutput>;
  /** As a child job, does one of the pieces that the task of `run` offers. */
  runPiece?(spec: SpecOf<Key>, piece: Piece, context: JobContext): Promise<PieceResult>;
}
