import type { LoggerService } from '@nestjs/common';
import type { Logger } from './logger.js';

/** Nest's start-up messages are only useful when debugging. */
export function nestLogger(logger: Logger): LoggerService {
  return {
    log: (message) => logger.debug(String(message)),
    warn: (message) => logger.warn(String(message)),
    error: (err: unknown) => logger.error({ err }, 'Nest reported an error'),
  };
}
