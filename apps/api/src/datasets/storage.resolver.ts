import { Context, ID, Parent, ResolveField, Resolver } from '@nestjs/graphql';
import { DatasetsService, Histories, StorageService } from '#catalog';
import { Dataset, DatasetStorage, Reading } from '#contract';
import type { RequestContext } from '../graphql/request-context.js';
import { objectType } from '../graphql/types-from-contract.js';

/** The fields that are stored apart from a dataset's own record. A long history is read only if it is selected. */
@Resolver(objectType(Dataset))
export class StorageResolver {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly histories: Histories,
    private readonly service: StorageService,
  ) {}

  @ResolveField(objectType(DatasetStorage))
  storage(@Parent() dataset: Dataset): Promise<DatasetStorage> {
    return this.service.describe(dataset);
  }

  @ResolveField(objectType(Reading), { nullable: true })
  async reading(@Parent() dataset: Dataset, @Context() context: RequestContext): Promise<Reading | null> {
    return (await this.complete(dataset, context)).reading;
  }

  @ResolveField(() => [ID])
  async uploadIds(@Parent() dataset: Dataset, @Context() context: RequestContext): Promise<string[]> {
    return (await this.complete(dataset, context)).uploadIds;
  }

  private async complete(dataset: Dataset, context: RequestContext): Promise<Dataset> {
    if (!dataset.reading?.omittedFileCount) return dataset;
    const whole = await context.loadById('history', dataset.id, async (projectId, ids) =>
      this.histories.complete(await this.datasets.getMany(projectId, ids)),
    );
    return whole ?? dataset;
  }
}
