import { Context, Mutation, Query, Resolver } from '@nestjs/graphql';
import type { z } from 'zod';
import { DirectUploadsService, UploadsService } from '#catalog';
import { NewUpload, Upload } from '#contract';
import { Needs, ProjectId } from '../auth/auth.guard.js';
import { ById, Repeatable } from '../graphql/arguments.js';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import type { RequestContext } from '../graphql/request-context.js';
import { ArgsOf, objectType } from '../graphql/types-from-contract.js';
import { originOf } from '../http/request-parts.js';

const CreateArgs = Repeatable.extend({ input: NewUpload });

@Resolver()
export class UploadsResolver {
  constructor(
    private readonly service: UploadsService,
    private readonly direct: DirectUploadsService,
  ) {}

  @Query(objectType(Upload), { nullable: true })
  @Needs('READ')
  upload(@ProjectId() projectId: string, @ArgsOf(ById) { id }: ById): Promise<Upload> {
    return this.service.get(projectId, id);
  }

  @Query(connectionType(Upload))
  @Needs('READ')
  uploads(
    @ProjectId() projectId: string,
    @ArgsOf(ConnectionArgs) args: ConnectionArgs,
  ): Promise<RelayConnection<Upload>> {
    return toConnection(args, (query) => this.service.list(projectId, query));
  }

  @Mutation(objectType(Upload))
  @Needs('WRITE')
  createUpload(
    @Context() { caller, req }: RequestContext,
    @ArgsOf(CreateArgs) args: z.infer<typeof CreateArgs>,
  ): Promise<Upload> {
    return this.direct.create(caller.projectId, args.input, originOf(req), args.idempotencyKey);
  }

  @Mutation(() => Boolean)
  @Needs('WRITE')
  deleteUpload(@ProjectId() projectId: string, @ArgsOf(ById) { id }: ById): Promise<boolean> {
    return this.service.delete(projectId, id).then(() => true);
  }
}
