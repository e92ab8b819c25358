import { jest } from '@jest/globals';
import { AssayError } from '#client';
import { pollUntilEnded } from '../src/wait.js';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

it.each([
  [{}, 300],
  [{ outageTimeoutSeconds: 5 }, 5],
  [{ patienceSeconds: 7 }, 7],
])('with %j, waits out an outage for %d seconds', async (options, seconds) => {
  const start = Date.now();
  const error = new AssayError('UNREACHABLE', 'The service is down.');
  const failure = pollUntilEnded(() => Promise.reject(error), options).catch((thrown) => thrown);
  await jest.runAllTimersAsync();
  expect(await failure).toBe(error);
  expect(Date.now() - start).toBe(seconds * 1000);
});
