import { Context, Parent, ResolveField, Resolver } from '@nestjs/graphql';
import { DatasetsService, ModelsService } from '#catalog';
import { Dataset, Model } from '#contract';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import type { RequestContext } from '../graphql/request-context.js';
import { ArgsOf, listType, objectType } from '../graphql/types-from-contract.js';

function madeFrom(
  datasets: DatasetsService,
  id: string,
  args: ConnectionArgs,
  context: RequestContext,
): Promise<RelayConnection<Dataset>> {
  return toConnection(args, (query) =>
    context.load(`made from ${JSON.stringify(query)}`, id, (projectId, ids) =>
      datasets.listMadeFrom(projectId, ids, query),
    ),
  );
}

@Resolver(objectType(Dataset))
export class DatasetLineageResolver {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly models: ModelsService,
  ) {}

  @ResolveField(listType(Dataset), { description: 'The datasets that it was made from, unless deleted.' })
  parents(@Parent() { inputIds }: Dataset, @Context() context: RequestContext): Promise<Dataset[]> {
    const wanted = inputIds.filter((id) => id.startsWith('ds_'));
    return context.loadAll('dataset', wanted, (projectId, ids) => this.datasets.getMany(projectId, ids));
  }

  @ResolveField(listType(Model), { description: 'The models that it was made with, unless deleted.' })
  parentModels(@Parent() { inputIds }: Dataset, @Context() context: RequestContext): Promise<Model[]> {
    const wanted = inputIds.filter((id) => id.startsWith('mdl_'));
    return context.loadAll('model', wanted, (projectId, ids) => this.models.getMany(projectId, ids));
  }

  @ResolveField(connectionType(Dataset), { description: 'The datasets that were made from it.' })
  children(
    @Parent() { id }: Dataset,
    @ArgsOf(ConnectionArgs) args: ConnectionArgs,
    @Context() context: RequestContext,
  ): Promise<RelayConnection<Dataset>> {
    return madeFrom(this.datasets, id, args, context);
  }
}

@Resolver(objectType(Model))
export class ModelLineageResolver {
  constructor(private readonly datasets: DatasetsService) {}

  @ResolveField(connectionType(Dataset), { description: 'The datasets of its batch predictions.' })
  predictions(
    @Parent() { id }: Model,
    @ArgsOf(ConnectionArgs) args: ConnectionArgs,
    @Context() context: RequestContext,
  ): Promise<RelayConnection<Dataset>> {
    return madeFrom(this.datasets, id, args, context);
  }
}
