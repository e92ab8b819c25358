import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiBearerAuth, ApiHeader, ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { z } from 'zod';
import { IdempotencyKey } from '#contract';
import { type Access, Needs } from '../auth/auth.guard.js';

interface EndpointOptions {
  /** The OpenAPI operation id. It is also the name of the GraphQL field, where there is one. */
  id: string;
  summary: string;
  needs: Access;
  response?: z.ZodType;
  status?: number;
  idempotent?: boolean;
}

/** Guards a route and describes it to OpenAPI, so that neither can be forgotten. */
export function Endpoint({
  id,
  summary,
  needs,
  response,
  status = response ? 200 : 204,
  idempotent,
}: EndpointOptions): MethodDecorator {
  const problem = { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } };
  const description = needs === 'NO_KEY' ? 'Needs no key.' : `Needs a key: ${needs}.`;
  const header = { name: 'Idempotency-Key', required: false, description: IdempotencyKey.description };
  return applyDecorators(
    Needs(needs),
    HttpCode(status),
    ApiOperation({ operationId: id, summary, description }),
    ApiResponse({
      status,
      description: status === 202 ? 'It has not ended.' : 'Done.',
      standardSchema: response,
    }),
    ApiResponse({ status: 'default', description: 'An error.', content: problem }),
    ...(status === 202
      ? [ApiResponse({ status: 200, description: 'It has ended.', standardSchema: response })]
      : []),
    ...(needs === 'NO_KEY' ? [] : [ApiBearerAuth()]),
    ...(idempotent ? [ApiHeader({ ...header, schema: { type: 'string' } })] : []),
  );
}
