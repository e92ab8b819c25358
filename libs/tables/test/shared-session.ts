import { inSession } from './support.js';

let opened;
let closed;
let close;

afterAll(() => {
  close?.();
  return closed;
});

/**
 * Runs work in one session that all the tests of a file share, since starting DuckDB costs more than most tests do.
 * A test that needs its own limits or inputs passes them, and gets a session of its own.
 */
export async function inSharedSession(work, options = undefined) {
  if (options) return inSession(work, options);
  opened ??= new Promise((resolve, reject) => {
    closed = inSession((session) => {
      resolve(session);
      return new Promise((done) => (close = done));
    });
    closed.catch(reject);
  });
  return work(await opened);
}
