import { AssayError } from '#contract';
import { afterFailure } from '../src/jobs/retries.js';

function pauses(codes) {
  let retryState = { failures: 0, faults: 0 };
  return codes.map(
    (code) => (retryState = afterFailure(retryState, new AssayError(code, ''), 8)).backoffSeconds,
  );
}

it.each([
  ['bad input gets one attempt', ['INVALID_SQL'], [undefined]],
  ['an outage gets them all', Array(8).fill('UNAVAILABLE'), [1, 2, 4, 8, 16, 32, 60, undefined]],
  [
    'a crash gets three, whatever outages came before',
    ['UNAVAILABLE', 'WORKER_LOST', 'COMPUTE_CRASHED', 'INTERNAL', 'COMPUTE_CRASHED'],
    [1, 2, 4, 8, undefined],
  ],
])('%s', (_rule, codes, expected) => expect(pauses(codes)).toEqual(expected));
