import { Inject, Injectable } from '@nestjs/common';
import type { Dataset, DatasetFilter, Dependants, Page, PageQuery } from '#contract';
import type { StoredTable } from '#manifest';
import { DATABASE, type Database, type DatasetRow, type Transaction } from '#platform';
import { pageArguments, toPage } from '../common/paging.js';
import { findByRef, notFound } from '../common/refs.js';
import { DependantsService } from '../dependants/dependants.service.js';
import { Manifests } from '../storage/manifests.service.js';
import { Sweeper } from '../storage/sweeper.service.js';
import { toDataset } from './dataset-row.js';
import { DatasetVersions, REJECTED_COLUMNS } from './versions.service.js';

@Injectable()
export class DatasetsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly sweeper: Sweeper,
    private readonly dependants: DependantsService,
    private readonly manifests: Manifests,
    private readonly versions: DatasetVersions,
  ) {}

  async get(projectId: string, ref: string, tx: Transaction = this.database): Promise<Dataset> {
    const row = await findByRef('dataset', ref, (filter) =>
      tx.dataset.findFirst({ where: { projectId, ...filter }, orderBy: { version: 'desc' } }),
    );
    return toDataset(row);
  }

  async getMany(projectId: string, ids: readonly string[]): Promise<Dataset[]> {
    return (await this.database.dataset.findMany({ where: { projectId, id: { in: [...ids] } } })).map(
      toDataset,
    );
  }

  async list(
    projectId: string,
    { name, input, ...query }: PageQuery & DatasetFilter,
  ): Promise<Page<Dataset>> {
    const where = { projectId, name, inputIds: input === undefined ? undefined : { has: input } };
    return toPage(await this.database.dataset.findMany(pageArguments(where, query)), query.limit, toDataset);
  }

  /** For each input, a page of the datasets that were made from it, in one query. */
  async listMadeFrom(
    projectId: string,
    inputIds: readonly string[],
    { limit, after }: PageQuery,
  ): Promise<Page<Dataset>[]> {
    const rows = await this.database.$queryRaw<(DatasetRow & { input: string })[]>`
      SELECT made.*, i."input" FROM unnest(${[...new Set(inputIds)]}::text[]) AS i("input"), LATERAL (
        SELECT * FROM "Dataset"
        WHERE "projectId" = ${projectId} AND "inputIds" @> ARRAY[i."input"]
          AND (${after ?? null}::text IS NULL OR "id" < ${after ?? null})
        ORDER BY "id" DESC LIMIT ${limit + 1}) made
      ORDER BY made."id" DESC`;
    return inputIds.map((id) =>
      toPage(
        rows.filter((row) => row.input === id),
        limit,
        toDataset,
      ),
    );
  }

  async findNewest(
    projectId: string,
    name: string,
    tx: Transaction = this.database,
  ): Promise<Dataset | undefined> {
    const row = await tx.dataset.findFirst({ where: { projectId, name }, orderBy: { version: 'desc' } });
    return row ? toDataset(row) : undefined;
  }

  async tableOf({ id, columns }: Dataset): Promise<StoredTable> {
    const ranges = await this.manifests.rangesOfDataset(id, 'ROWS');
    if (ranges.length === 0) throw notFound('dataset', id);
    return { columns, ranges };
  }

  /** The malformed rows that were set aside when it was read. */
  async rejectedTableOf({ id }: Dataset): Promise<StoredTable> {
    return { columns: REJECTED_COLUMNS, ranges: await this.manifests.rangesOfDataset(id, 'REJECTED') };
  }

  async dependantsOf(projectId: string, ref: string): Promise<Dependants> {
    return this.dependants.list(projectId, 'dataset', await this.get(projectId, ref));
  }

  /** Deletes one version, with the files and uploads that nothing else needs. */
  async delete(projectId: string, ref: string, force: boolean = false): Promise<void> {
    const dataset = await this.get(projectId, ref);
    const { objectKeys, uploadIds } = await this.database.$transaction(async (tx) => {
      await this.dependants.cancelDisposableJobs(tx, dataset.id);
      const freed = await this.versions.remove(tx, projectId, dataset);
      await this.dependants.refuseIfNeeded(tx, projectId, 'dataset', dataset, force);
      return freed;
    });
    await this.sweeper.tryTo(this.sweeper.deleteUnusedOutputs(objectKeys));
    await this.sweeper.tryTo(this.sweeper.deleteUnusedUploads(uploadIds));
  }
}
