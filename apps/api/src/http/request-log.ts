import { randomUUID } from 'node:crypto';
import type { RequestHandler } from 'express';
import type { Logger } from '#platform';

export const REQUEST_ID = 'x-request-id';

/** Gives each request an id, and logs it when it ends. Its query string is left out, since a presigned one is a secret. */
export function requestLog(logger: Logger): RequestHandler {
  return (request, response, next) => {
    const given = request.get(REQUEST_ID);
    const requestId = given && /^[\w.-]{1,100}$/.test(given) ? given : randomUUID();
    const { method, path } = request;
    const start = performance.now();
    response.set(REQUEST_ID, requestId).once('close', () => {
      const { statusCode: status } = response;
      const jobId = /^\/v1\/jobs\/(\w+)/.exec(response.get('location') ?? '')?.[1];
      const level = status >= 400 || jobId ? 'info' : 'debug';
      logger[level](
        { requestId, method, path, status, jobId, ms: Math.round(performance.now() - start) },
        'A request ended',
      );
    });
    next();
  };
}
