import { Context, Mutation, Parent, Query, ResolveField, Resolver, Subscription } from '@nestjs/graphql';
import { z } from 'zod';
import { DatasetsService, JobsService, KeysService, ModelsService, SubmissionService } from '#catalog';
import {
  Dataset,
  descriptorOf,
  Job,
  JobFilter,
  JobSpec,
  Model,
  REUSE_DESCRIPTION,
  SubmitQuery,
  WaitQuery,
  typeName,
} from '#contract';
import { Needs, ProjectId } from '../auth/auth.guard.js';
import { ById, Repeatable } from '../graphql/arguments.js';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import type { RequestContext } from '../graphql/request-context.js';
import { subscription } from '../graphql/subscription.js';
import { ArgsOf, objectType, type Tagged } from '../graphql/types-from-contract.js';

const SubmitArgs = Repeatable.extend({
  spec: JobSpec,
  ...SubmitQuery.shape,
  reuse: z.boolean().default(true).describe(REUSE_DESCRIPTION),
});

@Resolver(objectType(Job))
export class JobsResolver {
  constructor(
    private readonly service: JobsService,
    private readonly submission: SubmissionService,
    private readonly datasets: DatasetsService,
    private readonly models: ModelsService,
    private readonly keys: KeysService,
  ) {}

  @Query(objectType(Job), { nullable: true })
  @Needs('READ')
  job(
    @ProjectId() projectId: string,
    @ArgsOf(ById.extend(WaitQuery.shape)) { id, wait }: ById & WaitQuery,
  ): Promise<Job> {
    return this.service.get(projectId, id, wait);
  }

  @Query(connectionType(Job))
  @Needs('READ')
  jobs(
    @ProjectId() projectId: string,
    @ArgsOf(ConnectionArgs.extend(JobFilter.shape)) args: ConnectionArgs & JobFilter,
  ): Promise<RelayConnection<Job>> {
    return toConnection(args, (query) => this.service.list(projectId, query));
  }

  @Mutation(objectType(Job))
  @Needs('WRITE')
  submitJob(
    @ProjectId() projectId: string,
    @ArgsOf(SubmitArgs) { spec, ...options }: z.infer<typeof SubmitArgs>,
  ): Promise<Job> {
    return this.submission.submit(projectId, spec, options);
  }

  @Mutation(objectType(Job))
  @Needs('WRITE')
  cancelJob(@ProjectId() projectId: string, @ArgsOf(ById) { id }: ById): Promise<Job> {
    return this.service.cancel(projectId, id);
  }

  @Mutation(() => Boolean)
  @Needs('WRITE')
  deleteJob(@ProjectId() projectId: string, @ArgsOf(ById) { id }: ById): Promise<boolean> {
    return this.service.delete(projectId, id).then(() => true);
  }

  @Subscription(objectType(Job), {
    description: 'The job as it is now and after each change, up to its end.',
    resolve: (job: Job) => job,
  })
  @Needs('READ')
  async jobUpdated(
    @Context() context: RequestContext,
    @ArgsOf(ById) { id }: ById,
  ): Promise<AsyncIterableIterator<Job>> {
    const { projectId } = context.caller;
    await this.service.get(projectId, id);
    return subscription(
      (signal) => this.service.watch(projectId, id, signal),
      () => this.keys.authenticate(context.authorization),
    );
  }

  @ResolveField()
  result(@Parent() { kind, result }: Job): Tagged | null {
    return result && { ...result, __typename: typeName(descriptorOf(kind).result) };
  }

  @ResolveField(objectType(Dataset), {
    nullable: true,
    description: 'The dataset that it made, unless deleted.',
  })
  dataset(@Parent() job: Job, @Context() context: RequestContext): Promise<Dataset | null> {
    return context.loadById('dataset', job.datasetId, (projectId, ids) =>
      this.datasets.getMany(projectId, ids),
    );
  }

  @ResolveField(objectType(Model), {
    nullable: true,
    description: 'The model that it made, unless deleted.',
  })
  model(@Parent() job: Job, @Context() context: RequestContext): Promise<Model | null> {
    return context.loadById('model', job.modelId, (projectId, ids) => this.models.getMany(projectId, ids));
  }
}
