import { inSession } from './support.js';

/**
 * Returns a function that runs work in one session, which all the tests of a file share, since starting DuckDB
 * costs more than most tests do. A test that needs its own limits or inputs passes them, and gets a session of its own.
 */
export function sharedSession(sharedOptions = undefined) {
  let opened, closed, close;
  afterAll(() => {
    close?.();
    return closed;
  });
  return async (work, options = undefined) => {
    if (options) return inSession(work, options);
    opened ??= new Promise((resolve, reject) => {
      closed = inSession((session) => {
        resolve(session);
        return new Promise((done) => (close = done));
      }, sharedOptions);
      closed.catch(reject);
    });
    return work(await opened);
  };
}

export const inSharedSession = sharedSession();
