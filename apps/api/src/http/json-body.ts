import type { IncomingMessage } from 'node:http';
import express, { type RequestHandler } from 'express';

export const MAX_JSON_MEBIBYTES = 16;

const carriesFileBytes = ({ method, url = '' }: IncomingMessage): boolean =>
  method === 'PUT' || /^\/v1\/datasets\/?(\?|$)/i.test(url);

/** Every other REST body is JSON, whatever it is labelled: curl labels it as a form. */
export const jsonBody: RequestHandler = express.json({
  limit: `${MAX_JSON_MEBIBYTES}mb`,
  type: (request) =>
    request.url?.startsWith('/graphql')
      ? /^application\/json\b/i.test(request.headers['content-type'] ?? '')
      : !carriesFileBytes(request),
});
