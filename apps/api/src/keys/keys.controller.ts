import { Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { type Caller, KeysService } from '#catalog';
import { ApiKey, ApiKeyFilter, ApiKeyPage, NewApiKey, type Page, PageQuery } from '#contract';
import { CurrentCaller } from '../auth/auth.guard.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, IdempotencyKeyHeader, QueryOf } from '../http/request-parts.js';

@Controller('v1/keys')
export class KeysController {
  constructor(private readonly keys: KeysService) {}

  @Post()
  @Endpoint({
    id: 'createKey',
    summary: 'Make a key',
    needs: 'ADMIN',
    response: ApiKey,
    status: 201,
    idempotent: true,
  })
  create(
    @CurrentCaller() caller: Caller,
    @BodyOf(NewApiKey) key: NewApiKey,
    @IdempotencyKeyHeader() idempotencyKey?: string,
  ): Promise<ApiKey> {
    return this.keys.create(caller, key, idempotencyKey);
  }

  @Get()
  @Endpoint({ id: 'keys', summary: 'List keys', needs: 'ADMIN', response: ApiKeyPage })
  list(
    @CurrentCaller() caller: Caller,
    @QueryOf(PageQuery.extend(ApiKeyFilter.shape)) query: PageQuery & ApiKeyFilter,
  ): Promise<Page<ApiKey>> {
    return this.keys.list(caller, query);
  }

  @Delete(':id')
  @Endpoint({ id: 'revokeKey', summary: 'Revoke a key', needs: 'ADMIN' })
  revoke(@CurrentCaller() caller: Caller, @Param('id') id: string): Promise<void> {
    return this.keys.revoke(caller, id);
  }
}
