import { Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { z } from 'zod';
import { DatasetsService, JobsService, ModelsService, PredictionsService, PromotionsService } from '#catalog';
import { Dependants, Dataset, Job, Model, NameFilter, Predictions, PredictRequest, Ref } from '#contract';
import { Needs, ProjectId } from '../auth/auth.guard.js';
import { ByRef, DeleteArgs, Repeatable } from '../graphql/arguments.js';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import type { RequestContext } from '../graphql/request-context.js';
import { ArgsOf, objectType } from '../graphql/types-from-contract.js';

const RollBackArgs = Repeatable.extend(ByRef.shape);
const PredictArgs = PredictRequest.extend({ model: Ref });

@Resolver(objectType(Model))
export class ModelsResolver {
  constructor(
    private readonly service: ModelsService,
    private readonly predictions: PredictionsService,
    private readonly promotions: PromotionsService,
    private readonly datasets: DatasetsService,
    private readonly jobs: JobsService,
  ) {}

  @Query(objectType(Model), { nullable: true })
  @Needs('READ')
  model(@ProjectId() projectId: string, @ArgsOf(ByRef) { ref }: ByRef): Promise<Model> {
    return this.service.get(projectId, ref);
  }

  @Query(connectionType(Model))
  @Needs('READ')
  models(
    @ProjectId() projectId: string,
    @ArgsOf(ConnectionArgs.extend(NameFilter.shape)) args: ConnectionArgs & NameFilter,
  ): Promise<RelayConnection<Model>> {
    return toConnection(args, (query) => this.service.list(projectId, query));
  }

  @Query(objectType(Predictions))
  @Needs('READ')
  predict(
    @ProjectId() projectId: string,
    @ArgsOf(PredictArgs) { model, ...request }: z.infer<typeof PredictArgs>,
  ): Promise<Predictions> {
    return this.predictions.predict(projectId, model, request);
  }

  @Mutation(objectType(Model), { description: 'Makes this version the one that its name means.' })
  @Needs('WRITE')
  promoteModel(@ProjectId() projectId: string, @ArgsOf(ByRef) { ref }: ByRef): Promise<Model> {
    return this.promotions.promote(projectId, ref);
  }

  @Mutation(objectType(Model), { description: 'Makes its name mean the version before.' })
  @Needs('WRITE')
  rollBackModel(
    @ProjectId() projectId: string,
    @ArgsOf(RollBackArgs) args: z.infer<typeof RollBackArgs>,
  ): Promise<Model> {
    return this.promotions.rollBack(projectId, args.ref, args.idempotencyKey);
  }

  @Mutation(() => Boolean, { description: 'Deletes one version.' })
  @Needs('WRITE')
  deleteModel(
    @ProjectId() projectId: string,
    @ArgsOf(DeleteArgs) { ref, force }: DeleteArgs,
  ): Promise<boolean> {
    return this.service.delete(projectId, ref, force).then(() => true);
  }

  @ResolveField(objectType(Dependants), { description: 'What needs it, or was made from it.' })
  dependants(@ProjectId() projectId: string, @Parent() { id }: Model): Promise<Dependants> {
    return this.service.dependantsOf(projectId, id);
  }

  @ResolveField('predict', objectType(Predictions))
  predictWith(
    @ProjectId() projectId: string,
    @Parent() { id }: Model,
    @ArgsOf(PredictRequest) request: PredictRequest,
  ): Promise<Predictions> {
    return this.predictions.predict(projectId, id, request);
  }

  @ResolveField(objectType(Dataset), {
    nullable: true,
    description: 'What it was trained on, unless deleted.',
  })
  dataset(@Parent() { datasetId }: Model, @Context() context: RequestContext): Promise<Dataset | null> {
    return context.loadById('dataset', datasetId, (projectId, ids) => this.datasets.getMany(projectId, ids));
  }

  @ResolveField(objectType(Job), {
    nullable: true,
    description: 'The job that made it, unless deleted.',
  })
  job(@Parent() { jobId }: Model, @Context() context: RequestContext): Promise<Job | null> {
    return context.loadById('job', jobId, (projectId, ids) => this.jobs.getMany(projectId, ids));
  }
}
