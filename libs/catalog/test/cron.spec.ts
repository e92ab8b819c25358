import { nextTicks } from '../src/schedules/cron.js';

/** As the clock does it: each tick is found from the moment just after the last. */
function ticksInTurn(cron, start, count) {
  const ticks = [];
  for (let after = new Date(start); ticks.length < count; after = new Date(Date.parse(ticks.at(-1)) + 50)) {
    ticks.push(nextTicks(cron, 'Europe/Berlin', after, 1)[0].toISOString().replace(':00.000', ''));
  }
  return ticks;
}

it('runs an hour later on the day that its time does not exist', () => {
  expect(ticksInTurn('30 2 * * *', '2026-03-28T00:00Z', 3)).toEqual([
    '2026-03-28T01:30Z',
    '2026-03-29T01:30Z',
    '2026-03-30T00:30Z',
  ]);
});

it('runs once on the day that its time comes twice', () => {
  expect(ticksInTurn('30 2 * * *', '2026-10-24T00:00Z', 3)).toEqual([
    '2026-10-24T00:30Z',
    '2026-10-25T00:30Z',
    '2026-10-26T01:30Z',
  ]);
});

it('runs every real hour if it is hourly', () => {
  expect(ticksInTurn('0 * * * *', '2026-10-24T23:30Z', 3)).toEqual([
    '2026-10-25T00:00Z',
    '2026-10-25T01:00Z',
    '2026-10-25T02:00Z',
  ]);
});
