import { Mutation, Query, Resolver } from '@nestjs/graphql';
import type { z } from 'zod';
import { type Caller, KeysService } from '#catalog';
import { ApiKey, ApiKeyFilter, NewApiKey, Viewer } from '#contract';
import { CurrentCaller, Needs } from '../auth/auth.guard.js';
import { ById, Repeatable } from '../graphql/arguments.js';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import { ArgsOf, objectType } from '../graphql/types-from-contract.js';

const CreateArgs = Repeatable.extend({ input: NewApiKey });

@Resolver()
export class KeysResolver {
  constructor(private readonly service: KeysService) {}

  @Query(objectType(Viewer))
  @Needs('READ')
  viewer(@CurrentCaller() caller: Caller): Promise<Viewer> {
    return this.service.describe(caller);
  }

  @Query(connectionType(ApiKey))
  @Needs('ADMIN')
  keys(
    @CurrentCaller() caller: Caller,
    @ArgsOf(ConnectionArgs.extend(ApiKeyFilter.shape)) args: ConnectionArgs & ApiKeyFilter,
  ): Promise<RelayConnection<ApiKey>> {
    return toConnection(args, (query) => this.service.list(caller, query));
  }

  @Mutation(objectType(ApiKey))
  @Needs('ADMIN')
  createKey(
    @CurrentCaller() caller: Caller,
    @ArgsOf(CreateArgs) args: z.infer<typeof CreateArgs>,
  ): Promise<ApiKey> {
    return this.service.create(caller, args.input, args.idempotencyKey);
  }

  @Mutation(() => Boolean)
  @Needs('ADMIN')
  revokeKey(@CurrentCaller() caller: Caller, @ArgsOf(ById) { id }: ById): Promise<boolean> {
    return this.service.revoke(caller, id).then(() => true);
  }
}
