import { inSession } from '../../../tables/test/support.js';

export { allRows, inSession, tableOf } from '../../../tables/test/support.js';

const MAX_SHARED_BYTES = 2 ** 16;

let shared, close, closed;

// Starting DuckDB, and compiling the patterns of type inference for a second thread, are half of a small read.
beforeAll(async () => {
  shared = await new Promise((opened, failed) => {
    const untilClosed = new Promise((resolve) => (close = resolve));
    closed = inSession(
      (session) => {
        opened(session);
        return untilClosed;
      },
      { threads: 1 },
    ).catch(failed);
  });
});

afterAll(() => {
  close();
  return closed;
});

/** Runs work in the test file's one session, which has a single thread. */
export const inSharedSession = (work) => work(shared);

/** Small inputs share a session. Larger ones get their own, in which DuckDB can read in parallel. */
export const inSessionFor = (contents, work) =>
  contents.every(({ length }) => length <= MAX_SHARED_BYTES) ? inSharedSession(work) : inSession(work);
