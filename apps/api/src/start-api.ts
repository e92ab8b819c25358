import type { Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { OpenAPIObject } from '@nestjs/swagger';
import { CatalogModule } from '#catalog';
import { nestLogger, type Platform } from '#platform';
import { ApiModule } from './api.module.js';
import { serveConsole } from './console/serve-console.js';
import { jsonBody } from './http/json-body.js';
import { buildOpenApi } from './http/openapi.js';
import { requestLog } from './http/request-log.js';

const SILENT_CONNECTION_MS = 300_000;
// Longer than the idle time of common load balancers, which would otherwise reuse a closing connection.
const KEEP_ALIVE_MS = 65_000;

export async function startApi(platform: Platform): Promise<{ url: string; stop(): Promise<void> }> {
  const app = await NestFactory.create<NestExpressApplication>(
    { module: ApiModule, imports: [CatalogModule.on(platform)] },
    { logger: nestLogger(platform.logger), abortOnError: false, bodyParser: false },
  );
  app.disable('x-powered-by').disable('etag').use(requestLog(platform.logger), serveConsole(), jsonBody);
  let openApi: OpenAPIObject | undefined;
  app
    .getHttpAdapter()
    .getInstance()
    .get('/openapi.json', (_request, response) => response.json((openApi ??= buildOpenApi(app))));

  const server: Server = app.getHttpServer();
  // An upload may take hours, so it is silence that ends a request, not its length.
  server.requestTimeout = 0;
  server.timeout = SILENT_CONNECTION_MS;
  server.keepAliveTimeout = KEEP_ALIVE_MS;

  const { PORT, HOST } = platform.settings;
  await app.listen(PORT, HOST).catch(async (error: NodeJS.ErrnoException) => {
    await app.close();
    throw error.code === 'EADDRINUSE'
      ? new Error(`Port ${PORT} is in use. Stop what uses it, or set PORT.`)
      : error;
  });
  const host = HOST === '0.0.0.0' || HOST === '::' ? 'localhost' : isIPv6(HOST) ? `[${HOST}]` : HOST;
  return { url: `http://${host}:${(server.address() as AddressInfo).port}`, stop: () => app.close() };
}
