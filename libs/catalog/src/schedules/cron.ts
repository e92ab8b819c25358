import { CronExpressionParser } from 'cron-parser';
import { AssayError, quote } from '#contract';

export function nextTicks(cron: string, timezone: string, after: Date, count: number): Date[] {
  return CronExpressionParser.parse(cron, { tz: timezone, currentDate: after })
    .take(count)
    .map((tick) => tick.toDate());
}

export function checkTiming(cron: string | null | undefined, timezone: string): void {
  try {
    new Intl.DateTimeFormat('en', { timeZone: timezone }).format();
  } catch {
    throw new AssayError(
      'INVALID_REQUEST',
      `timezone: expected a name such as Europe/Berlin; got ${quote(timezone)}.`,
    );
  }
  if (cron === null || cron === undefined) return;
  try {
    // The parser would fill in absent fields, and pick a new random time for H on each use.
    if (!/^(@\w+|\S+( +\S+){4,5})$/.test(cron) || /(^|[\s,])H/.test(cron))
      throw new Error('give five fields, or six with seconds first');
    if (nextTicks(cron, timezone, new Date(), 1).length === 0) throw new Error('that time never comes');
  } catch (error) {
    throw new AssayError('INVALID_REQUEST', `cron: ${(error as Error).message}; got ${quote(cron)}.`);
  }
}
