import { AssayError } from '../common/errors.js';
import { quote } from '../common/suggest.js';
import type { Dataset } from '../datasets/dataset.js';
import type { ImpliedInput, Read } from './job-kind.js';

/** A code book is read from its upload, since a dataset's column names and types have been normalized. */
function uploadOfCodeBook({ uploadIds, reading }: Dataset, _spec: unknown, ref: string): ImpliedInput[] {
  if (uploadIds.length === 1 && reading?.files.every((file) => file.format.startsWith('JSON')))
    return [{ type: 'upload', id: uploadIds[0] }];
  throw new AssayError(
    'INVALID_PARAMETER',
    `The code book ${quote(ref)} must be one uploaded JSON file. For a table of codes, use a join step.`,
  );
}

export const STEP_TABLES: Read = { type: 'dataset', field: 'steps.*.join|union.dataset' };

export const STEP_CODE_BOOKS: Read = {
  type: 'dataset',
  field: 'steps.*.decode.codeBook',
  implies: uploadOfCodeBook,
};

/** What a spec's `steps` read, besides the table that they change. */
export const STEP_READS: Read[] = [STEP_TABLES, STEP_CODE_BOOKS];
