import { join } from 'node:path';
import express, { type RequestHandler, Router } from 'express';
import { PACKAGE_ROOT } from '#platform';

const FOLDER = join(PACKAGE_ROOT, 'dist', 'console');

// Only these fall back to the console's page, so that any other unknown path is still a problem document.
const CONSOLE_PATHS = /^\/(?:(?:datasets|sql|models|compare|jobs|schedules|keys)(?:\/.*)?)?$/;

const STRICT = {
  'default-src': "'none'",
  'script-src': "'self'",
  'style-src': "'self'",
  'img-src': "'self'",
  'connect-src': "'self'",
  'base-uri': "'none'",
  'form-action': "'none'",
  'frame-ancestors': "'none'",
};

// GraphiQL and Swagger UI write styles of their own, and carry their fonts and icons as data.
const FOR_REFERENCE_PAGES = {
  ...STRICT,
  'style-src': "'self' 'unsafe-inline'",
  'img-src': "'self' data:",
  'font-src': 'data:',
};

function page(file: string, policy: Record<string, string>): RequestHandler {
  const headers = {
    'Content-Security-Policy': Object.entries(policy)
      .map((directive) => directive.join(' '))
      .join('; '),
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cache-Control': 'no-cache',
  };
  return (_request, response, next) =>
    // Files of a package may all have one date, so a date cannot tell two versions apart.
    response.sendFile(file, { root: FOLDER, headers, etag: false, lastModified: false }, (error) => {
      if (error && !response.headersSent) next();
    });
}

/** The built console, GraphiQL and the OpenAPI page. They hold no data, so they need no key. */
export function serveConsole(): Router {
  // Each name has a hash of its content.
  const assets = express.static(join(FOLDER, 'assets'), {
    immutable: true,
    maxAge: '1y',
    index: false,
    redirect: false,
    setHeaders: (response) => response.setHeader('X-Content-Type-Options', 'nosniff'),
  });
  return Router()
    .use('/assets', assets)
    .get('/graphiql', page('graphiql.html', FOR_REFERENCE_PAGES))
    .get('/openapi', page('openapi.html', FOR_REFERENCE_PAGES))
    .get(CONSOLE_PATHS, page('index.html', STRICT));
}
