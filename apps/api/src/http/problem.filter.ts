import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, Inject } from '@nestjs/common';
import type { Request, Response } from 'express';
import { AssayError, type Problem, quote } from '#contract';
import { explainFailure, LOGGER, type Logger } from '#platform';
import { MAX_JSON_MEBIBYTES } from './json-body.js';
import { REQUEST_ID } from './request-log.js';

// Long enough for a client to read the response before its unwanted upload is cut off.
const DRAIN_MS = 5000;

/** Turns every REST failure into an RFC 9457 problem document. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(@Inject(LOGGER) private readonly logger: Logger) {}

  catch(exception: unknown, host: ArgumentsHost): unknown {
    // A resolver's error goes on to GraphQL's own formatting.
    if (host.getType() !== 'http') return exception;
    const [request, response] = host.getArgs<[Request, Response]>();
    const error = fromFramework(exception, request) ?? explainFailure(exception);
    if (error.isRetryable)
      this.logger.error(
        { err: error, path: request.path, requestId: response.get(REQUEST_ID) },
        'A request failed',
      );
    if (response.headersSent) return response.destroy();

    if (!request.complete) {
      request.unpipe().resume();
      // Closing now, as a client may have asked, would break its write before it reads the response.
      response.set('Connection', 'keep-alive');
      setTimeout(() => request.complete || request.destroy(), DRAIN_MS).unref();
    }
    const { status, code, message } = error;
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    if (status === 503 || status === 429)
      response.set('Retry-After', code === 'RATE_LIMITED' ? String(60 - new Date().getSeconds()) : '5');
    response.status(status);
    if (request.path === '/graphql') return response.json({ errors: [{ message, extensions: { code } }] });
    const problem: Problem = {
      type: 'about:blank',
      title: STATUS_CODES[status] ?? 'Error',
      status,
      code,
      detail: message,
    };
    return response.type('application/problem+json').json(problem);
  }
}

/** Refusals by Express and Nest, before any handler ran. */
function fromFramework(exception: unknown, request: Request): AssayError | undefined {
  if (!(exception instanceof Error) || exception instanceof AssayError) return undefined;
  const status =
    exception instanceof HttpException ? exception.getStatus() : (exception as { status?: number }).status;
  if (status === 404) {
    return new AssayError(
      'NOT_FOUND',
      `There is no route ${request.method} ${quote(request.path)}. See /openapi.json.`,
    );
  }
  if (status === 413)
    return new AssayError('TOO_LARGE', `A JSON body may have ${MAX_JSON_MEBIBYTES} MB. Send less at once.`);
  if (status === undefined || status >= 500) return undefined;
  return new AssayError('INVALID_REQUEST', `The request cannot be read: ${exception.message}.`);
}
