import { AssayError } from '#contract';
import type { TaskContext } from '../task-context.js';

export function exportOnnx(_work: { modelPath: string }, _context: TaskContext): Promise<string> {
  return Promise.reject(new AssayError('NOT_EXPORTABLE', 'This version cannot export models.'));
}
