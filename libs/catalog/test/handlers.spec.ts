import { HANDLERS, indexHandlers } from '../src/handlers/index.js';

it('refuses to start unless each job kind has exactly one handler', () => {
  expect(indexHandlers(HANDLERS).train.key).toBe('train');
  expect(() => indexHandlers(HANDLERS.slice(1))).toThrow(/ingest has 0 handlers/);
  expect(() => indexHandlers([...HANDLERS, HANDLERS[0]])).toThrow(/ingest has 2 handlers/);
});
