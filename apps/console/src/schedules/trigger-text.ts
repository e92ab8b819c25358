import type { Schedule } from '#contract';

/** Common times, by their cron expression. */
export const COMMON_TIMES = new Map([
  ['0 * * * *', 'Every hour'],
  ['0 3 * * *', 'Every day at 03:00'],
  ['0 6 * * 1', 'Every Monday at 06:00'],
  ['0 3 1 * *', 'On the first of each month at 03:00'],
]);

export function triggerText({ cron, timezone, onNewVersionOf }: Omit<Schedule, 'jobs'>): string {
  return cron === null
    ? `When ${onNewVersionOf} gets a new version`
    : `${COMMON_TIMES.get(cron) ?? cron} (${timezone})`;
}
