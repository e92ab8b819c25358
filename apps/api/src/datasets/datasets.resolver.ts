import { Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import {
  DatasetsService,
  JobsService,
  ModelsService,
  PreviewService,
  ProfilesService,
  RowsService,
} from '#catalog';
import {
  Dependants,
  AggregateQuery,
  CursorQuery,
  Dataset,
  DatasetFilter,
  Job,
  Model,
  PreviewQuery,
  Profile,
  ProfileQuery,
  RejectedRowPage,
  RowPage,
  RowsQuery,
  TableResult,
} from '#contract';
import { Needs, ProjectId } from '../auth/auth.guard.js';
import { ByRef, DeleteArgs } from '../graphql/arguments.js';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import type { RequestContext } from '../graphql/request-context.js';
import { ArgsOf, objectType } from '../graphql/types-from-contract.js';

@Resolver(objectType(Dataset))
export class DatasetsResolver {
  constructor(
    private readonly service: DatasetsService,
    private readonly rowPages: RowsService,
    private readonly previews: PreviewService,
    private readonly profiles: ProfilesService,
    private readonly jobs: JobsService,
    private readonly trained: ModelsService,
  ) {}

  @Query(objectType(Dataset), { nullable: true })
  @Needs('READ')
  dataset(@ProjectId() projectId: string, @ArgsOf(ByRef) { ref }: ByRef): Promise<Dataset> {
    return this.service.get(projectId, ref);
  }

  @Query(connectionType(Dataset))
  @Needs('READ')
  datasets(
    @ProjectId() projectId: string,
    @ArgsOf(ConnectionArgs.extend(DatasetFilter.shape)) args: ConnectionArgs & DatasetFilter,
  ): Promise<RelayConnection<Dataset>> {
    return toConnection(args, (query) => this.service.list(projectId, query));
  }

  @Mutation(() => Boolean, { description: 'Deletes one version.' })
  @Needs('WRITE')
  deleteDataset(
    @ProjectId() projectId: string,
    @ArgsOf(DeleteArgs) { ref, force }: DeleteArgs,
  ): Promise<boolean> {
    return this.service.delete(projectId, ref, force).then(() => true);
  }

  @ResolveField(objectType(Dependants), { description: 'What needs it, or was made from it.' })
  dependants(@ProjectId() projectId: string, @Parent() { id }: Dataset): Promise<Dependants> {
    return this.service.dependantsOf(projectId, id);
  }

  @ResolveField(objectType(RowPage))
  rows(@Parent() dataset: Dataset, @ArgsOf(RowsQuery) query: RowsQuery): Promise<RowPage> {
    return this.rowPages.page(dataset, query);
  }

  @ResolveField(objectType(RejectedRowPage), {
    description: 'The malformed rows that were set aside when it was read.',
  })
  rejected(@Parent() dataset: Dataset, @ArgsOf(CursorQuery) query: CursorQuery): Promise<RejectedRowPage> {
    return this.rowPages.rejectedPage(dataset, query);
  }

  @ResolveField(objectType(TableResult), { description: 'Returns at once, without a job.' })
  aggregate(@Parent() dataset: Dataset, @ArgsOf(AggregateQuery) query: AggregateQuery): Promise<TableResult> {
    return this.rowPages.aggregate(dataset, query);
  }

  @ResolveField(objectType(TableResult), {
    description: 'The first rows that steps would produce. Nothing is stored.',
  })
  preview(
    @ProjectId() projectId: string,
    @Parent() dataset: Dataset,
    @ArgsOf(PreviewQuery) query: PreviewQuery,
  ): Promise<TableResult> {
    return this.previews.show(projectId, dataset, query);
  }

  @ResolveField(objectType(Profile), {
    nullable: true,
    description: 'Null until a profile job has succeeded.',
  })
  profile(
    @Parent() { id }: Dataset,
    @ArgsOf(ProfileQuery) { wait }: ProfileQuery,
    @Context() context: RequestContext,
  ): Promise<Profile | null> {
    return context.load(`profile ${wait}`, id, (projectId, ids) =>
      this.profiles.getMany(projectId, ids, wait),
    );
  }

  @ResolveField(objectType(Job), {
    nullable: true,
    description: 'The job that made it, unless deleted.',
  })
  job(@Parent() { jobId }: Dataset, @Context() context: RequestContext): Promise<Job | null> {
    return context.loadById('job', jobId, (projectId, ids) => this.jobs.getMany(projectId, ids));
  }

  @ResolveField(connectionType(Model), { description: 'The models that were trained on it.' })
  models(
    @Parent() { id }: Dataset,
    @ArgsOf(ConnectionArgs) args: ConnectionArgs,
    @Context() context: RequestContext,
  ): Promise<RelayConnection<Model>> {
    return toConnection(args, (query) =>
      context.load(`models ${JSON.stringify(query)}`, id, (projectId, ids) =>
        this.trained.listTrainedOn(projectId, ids, query),
      ),
    );
  }
}
