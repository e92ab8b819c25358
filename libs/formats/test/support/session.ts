import { sharedSession } from '../../../tables/test/shared-session.js';
import { inSession } from '../../../tables/test/support.js';

export { allRows, inSession, tableOf } from '../../../tables/test/support.js';

const MAX_SHARED_BYTES = 2 ** 16;

// Compiling the patterns of type inference for a second thread would be much of a small read.
export const inSharedSession = sharedSession({ threads: 1 });

/** Small inputs share a session. Larger ones get their own, in which DuckDB can read in parallel. */
export const inSessionFor = (contents, work) =>
  contents.every(({ length }) => length <= MAX_SHARED_BYTES) ? inSharedSession(work) : inSession(work);
