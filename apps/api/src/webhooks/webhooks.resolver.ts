import { Mutation, Query, Resolver } from '@nestjs/graphql';
import type { z } from 'zod';
import { WebhooksService } from '#catalog';
import { NewWebhook, Webhook } from '#contract';
import { Needs, ProjectId } from '../auth/auth.guard.js';
import { ById, Repeatable } from '../graphql/arguments.js';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import { ArgsOf, objectType } from '../graphql/types-from-contract.js';

const CreateArgs = Repeatable.extend({ input: NewWebhook });

@Resolver()
export class WebhooksResolver {
  constructor(private readonly service: WebhooksService) {}

  @Query(connectionType(Webhook))
  @Needs('ADMIN')
  webhooks(
    @ProjectId() projectId: string,
    @ArgsOf(ConnectionArgs) args: ConnectionArgs,
  ): Promise<RelayConnection<Webhook>> {
    return toConnection(args, (query) => this.service.list(projectId, query));
  }

  @Mutation(objectType(Webhook))
  @Needs('ADMIN')
  createWebhook(
    @ProjectId() projectId: string,
    @ArgsOf(CreateArgs) args: z.infer<typeof CreateArgs>,
  ): Promise<Webhook> {
    return this.service.create(projectId, args.input, args.idempotencyKey);
  }

  @Mutation(() => Boolean)
  @Needs('ADMIN')
  deleteWebhook(@ProjectId() projectId: string, @ArgsOf(ById) { id }: ById): Promise<boolean> {
    return this.service.delete(projectId, id).then(() => true);
  }
}
