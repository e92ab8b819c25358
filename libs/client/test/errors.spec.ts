import { AssayError } from '#client';

it.each([
  ['UNREACHABLE', true],
  ['UNAVAILABLE', true],
  ['RATE_LIMITED', true],
  ['NOT_FOUND', false],
  ['INTERNAL', false],
])('says whether %s is retryable, also under the older name isPassing', (code, expected) => {
  const { isRetryable, isPassing } = new AssayError(code, 'The message.');
  expect({ isRetryable, isPassing }).toEqual({ isRetryable: expected, isPassing: expected });
});
