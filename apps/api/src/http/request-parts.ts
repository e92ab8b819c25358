import { Body, createParamDecorator, type PipeTransform, Query } from '@nestjs/common';
import type { Request } from 'express';
import { z } from 'zod';
import { IdempotencyKey, parseInput } from '#contract';

export const validated = (schema: z.ZodType): PipeTransform => ({
  transform: (value) => parseInput(schema, value),
});

export const BodyOf = (schema: z.ZodType): ParameterDecorator => Body({ schema, pipes: [validated(schema)] });

export const QueryOf = (schema: z.ZodType): ParameterDecorator =>
  Query({ schema, pipes: [validated(schema)] });

const Headers = z.object({ 'idempotency-key': IdempotencyKey });

export const IdempotencyKeyHeader = createParamDecorator(
  (_data, context) =>
    parseInput(Headers, context.switchToHttp().getRequest<Request>().headers)['idempotency-key'],
);

/** The server's address, as this client reached it. Behind a proxy, ASSAY_PUBLIC_URL is used instead. */
export const originOf = ({ headers }: Request): string => `http://${headers.host}`;
