import { AssayError, type ErrorCode } from '../common/errors.js';
import type { PieceResult } from './child-jobs.js';

/** The message by which a parent starts a task in its compute process. */
export interface TaskMessage {
  task: string;
  input: unknown;
  /** The only folder that the task writes to. */
  workDir: string;
}

/** The parent's reply to `collect`: a child job's result, or that the piece is unclaimed, or still running. */
export interface CollectReply {
  piece: PieceResult | 'UNCLAIMED' | 'RUNNING';
}

export type ComputeMessage =
  | { type: 'submit'; pieces: readonly unknown[] }
  | { type: 'collect'; index: number }
  | { type: 'progress'; fraction: number }
  | { type: 'result'; output: unknown; residentBytes: number }
  | { type: 'error'; code?: ErrorCode; message: string; residentBytes: number };

/** What a compute process writes to standard error before it kills itself for exceeding its memory limit. */
export const OUT_OF_MEMORY_MARK = 'memory limit passed';

export function memoryLimitError(limitBytes: number): AssayError {
  return new AssayError(
    'MEMORY_LIMIT',
    `The work needs more than its ${Math.round(limitBytes / 2 ** 20)} MB of memory. ` +
      'Use fewer rows or columns, or raise ASSAY_COMPUTE_MEMORY_MB.',
  );
}
