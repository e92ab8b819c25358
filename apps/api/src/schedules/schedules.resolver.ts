import { Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { z } from 'zod';
import { SchedulesService, WorkflowsService } from '#catalog';
import { NewSchedule, Schedule, ScheduleChange, WaitQuery, Workflow } from '#contract';
import { Needs, ProjectId } from '../auth/auth.guard.js';
import { ByIdOrName, Repeatable } from '../graphql/arguments.js';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import { ArgsOf, objectType } from '../graphql/types-from-contract.js';

const CreateArgs = Repeatable.extend({ input: NewSchedule });
const ChangeArgs = ByIdOrName.extend({ input: ScheduleChange });
const RunArgs = Repeatable.extend({ ...ByIdOrName.shape, ...WaitQuery.shape });

@Resolver(objectType(Schedule))
export class SchedulesResolver {
  constructor(
    private readonly service: SchedulesService,
    private readonly workflows: WorkflowsService,
  ) {}

  @Query(objectType(Schedule), { nullable: true })
  @Needs('READ')
  schedule(@ProjectId() projectId: string, @ArgsOf(ByIdOrName) { ref }: ByIdOrName): Promise<Schedule> {
    return this.service.get(projectId, ref);
  }

  @Query(connectionType(Schedule))
  @Needs('READ')
  schedules(
    @ProjectId() projectId: string,
    @ArgsOf(ConnectionArgs) args: ConnectionArgs,
  ): Promise<RelayConnection<Schedule>> {
    return toConnection(args, (query) => this.service.list(projectId, query));
  }

  @Mutation(objectType(Schedule))
  @Needs('WRITE')
  createSchedule(
    @ProjectId() projectId: string,
    @ArgsOf(CreateArgs) args: z.infer<typeof CreateArgs>,
  ): Promise<Schedule> {
    return this.service.create(projectId, args.input, args.idempotencyKey);
  }

  @Mutation(objectType(Schedule), { description: 'Also pauses and resumes.' })
  @Needs('WRITE')
  changeSchedule(
    @ProjectId() projectId: string,
    @ArgsOf(ChangeArgs) { ref, input }: z.infer<typeof ChangeArgs>,
  ): Promise<Schedule> {
    return this.service.change(projectId, ref, input);
  }

  @Mutation(objectType(Workflow))
  @Needs('WRITE')
  runSchedule(
    @ProjectId() projectId: string,
    @ArgsOf(RunArgs) { ref, ...options }: z.infer<typeof RunArgs>,
  ): Promise<Workflow> {
    return this.service.runNow(projectId, ref, options);
  }

  @Mutation(() => Boolean)
  @Needs('WRITE')
  deleteSchedule(@ProjectId() projectId: string, @ArgsOf(ByIdOrName) { ref }: ByIdOrName): Promise<boolean> {
    return this.service.delete(projectId, ref).then(() => true);
  }

  @ResolveField(connectionType(Workflow))
  runs(
    @ProjectId() projectId: string,
    @Parent() { id }: Schedule,
    @ArgsOf(ConnectionArgs) args: ConnectionArgs,
  ): Promise<RelayConnection<Workflow>> {
    return toConnection(args, (query) => this.workflows.list(projectId, { ...query, scheduleId: id }));
  }
}
