import { AssayError, type ErrorCode } from '../common/errors.js';
import type { PieceResult } from './child-jobs.js';

/** What a parent and its compute child say to each other. */
export interface TaskMessage {
  task: string;
  input: unknown;
  /** The only folder that the task writes to. */
  workDir: string;
}

/** The parent's answer to `collect`. */
export interface CollectReply {
  piece: PieceResult | 'YOURS' | 'BUSY';
}

export type ChildMessage =
  | { type: 'submit'; pieces: readonly unknown[] }
  | { type: 'collect'; place: number }
  | { type: 'progress'; fraction: number }
  | { type: 'result'; output: unknown; residentBytes: number }
  | { type: 'error'; code?: ErrorCode; message: string; residentBytes: number };

/** The child's last words on standard error, when it ends itself for passing its memory limit. */
export const OUT_OF_MEMORY_MARK = 'memory limit passed';

export function memoryLimitError(limitBytes: number): AssayError {
  return new AssayError(
    'MEMORY_LIMIT',
    `The work needs more than its ${Math.round(limitBytes / 2 ** 20)} MB of memory. ` +
      'Use fewer rows or columns, or raise ASSAY_COMPUTE_MEMORY_MB.',
  );
}
