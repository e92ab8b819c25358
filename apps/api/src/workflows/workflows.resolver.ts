import { Mutation, Query, Resolver } from '@nestjs/graphql';
import type { z } from 'zod';
import { WorkflowsService } from '#catalog';
import { NewWorkflow, WaitQuery, Workflow, WorkflowFilter } from '#contract';
import { Needs, ProjectId } from '../auth/auth.guard.js';
import { ById, Repeatable } from '../graphql/arguments.js';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import { ArgsOf, objectType } from '../graphql/types-from-contract.js';

const StartArgs = Repeatable.extend({ ...NewWorkflow.shape, ...WaitQuery.shape });

@Resolver()
export class WorkflowsResolver {
  constructor(private readonly service: WorkflowsService) {}

  @Query(objectType(Workflow), { nullable: true })
  @Needs('READ')
  workflow(
    @ProjectId() projectId: string,
    @ArgsOf(ById.extend(WaitQuery.shape)) { id, wait }: ById & WaitQuery,
  ): Promise<Workflow> {
    return this.service.get(projectId, id, wait);
  }

  @Query(connectionType(Workflow))
  @Needs('READ')
  workflows(
    @ProjectId() projectId: string,
    @ArgsOf(ConnectionArgs.extend(WorkflowFilter.shape)) args: ConnectionArgs & WorkflowFilter,
  ): Promise<RelayConnection<Workflow>> {
    return toConnection(args, (query) => this.service.list(projectId, query));
  }

  @Mutation(objectType(Workflow))
  @Needs('WRITE')
  startWorkflow(
    @ProjectId() projectId: string,
    @ArgsOf(StartArgs) { jobs, ...options }: z.infer<typeof StartArgs>,
  ): Promise<Workflow> {
    return this.service.start(projectId, jobs, options);
  }

  @Mutation(objectType(Workflow))
  @Needs('WRITE')
  cancelWorkflow(@ProjectId() projectId: string, @ArgsOf(ById) { id }: ById): Promise<Workflow> {
    return this.service.cancel(projectId, id);
  }

  @Mutation(() => Boolean)
  @Needs('WRITE')
  deleteWorkflow(@ProjectId() projectId: string, @ArgsOf(ById) { id }: ById): Promise<boolean> {
    return this.service.delete(projectId, id).then(() => true);
  }
}
