import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import type { Settings } from './settings.js';

export type { Logger };

/** JSON lines on standard error, so that standard output is left to messages for people. */
export function createLogger(settings: Settings): Logger {
  return pino(
    {
      level: settings.ASSAY_LOG_LEVEL,
      base: { pid: process.pid },
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: describeError },
    },
    destination({ fd: 2, sync: true }),
  );
}

/** Only these fields: drivers attach whole clients, passwords included, to their errors. */
function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return String(error);
  const { code } = error as NodeJS.ErrnoException;
  return {
    code,
    message: error.message,
    stack: error.stack,
    cause: error.cause && describeError(error.cause),
  };
}
