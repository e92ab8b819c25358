import { Inject, Injectable } from '@nestjs/common';
import type {
  Column,
  Dataset,
  DatasetFilter,
  Dependants,
  Page,
  PageQuery,
  Reading,
  Warning,
} from '#contract';
import {
  DATABASE,
  type Database,
  type DatasetRow,
  type PartRole,
  type Prisma,
  type Transaction,
} from '#platform';
import { newId } from '../common/ids.js';
import { pageArguments, toPage } from '../common/paging.js';
import { findByRef, notFound } from '../common/refs.js';
import { nextVersion } from '../common/versions.js';
import { DependantsService } from '../dependants/dependants.service.js';
import { Sweeper } from '../storage/sweeper.service.js';
import { rowCountOf, type StoredPart, type StoredTable } from '../storage/stored-table.js';
import { type StoredReading, warningsToInherit } from './earlier-warnings.js';
import { inferIngests, type Ingest, type WithIngests } from './ingests.js';

export interface NewDataset extends StoredTable {
  name: string | undefined;
  warnings: Warning[];
  /** Only for a dataset that was read from files. */
  read?: { reading: Reading; uploadIds: string[]; rejected: StoredPart[]; ingests: Ingest[] };
}

const REJECTED_COLUMNS: Column[] = [
  { name: 'file', type: 'STRING' },
  { name: 'line', type: 'INTEGER' },
  { name: 'reason', type: 'STRING' },
  { name: 'text', type: 'STRING' },
];

export interface Origin {
  projectId: string;
  jobId: string;
  inputIds: string[];
}

@Injectable()
export class DatasetsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly sweeper: Sweeper,
    private readonly dependants: DependantsService,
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
    const parts = await this.partsOf(id, 'ROWS');
    if (parts.length === 0) throw notFound('dataset', id);
    return { columns, parts };
  }

  async ingestsOf(dataset: Dataset): Promise<Ingest[]> {
    const row = await this.database.dataset.findUnique({
      where: { id: dataset.id },
      select: { readingJson: true },
    });
    const stored = JSON.parse(row?.readingJson ?? 'null') as WithIngests | null;
    return stored?.ingests ?? inferIngests(this.database, dataset, await this.partsOf(dataset.id, 'ROWS'));
  }

  /** The malformed rows that were set aside when it was read. */
  async rejectedTableOf({ id }: Dataset): Promise<StoredTable> {
    return { columns: REJECTED_COLUMNS, parts: await this.partsOf(id, 'REJECTED') };
  }

  async create(
    tx: Transaction,
    origin: Origin,
    { name, columns, parts, warnings, read }: NewDataset,
    appendsTo?: string | null,
  ): Promise<Dataset> {
    const version = await nextVersion(tx, origin.projectId, 'dataset', name);
    const earlierWarnings = appendsTo ? await warningsToInherit(tx, appendsTo) : [];
    const toRows = (
      role: PartRole,
      stored: readonly StoredPart[],
    ): Prisma.DatasetPartCreateManyDatasetInput[] =>
      stored.map(({ objectKey, rowCount }, position) => ({ role, position, objectKey, rowCount }));
    const row = await tx.dataset.create({
      data: {
        ...origin,
        id: newId('ds'),
        name,
        version,
        rowCount: rowCountOf(parts),
        columnsJson: JSON.stringify(columns),
        warningsJson: JSON.stringify(warnings),
        readingJson:
          read &&
          JSON.stringify({ ...read.reading, earlierWarnings, ingests: read.ingests } satisfies StoredReading &
            WithIngests),
        uploadIds: read?.uploadIds ?? [],
        parts: {
          createMany: { data: [...toRows('ROWS', parts), ...toRows('REJECTED', read?.rejected ?? [])] },
        },
      },
    });
    return toDataset(row);
  }

  async dependantsOf(projectId: string, ref: string): Promise<Dependants> {
    return this.dependants.list(projectId, 'dataset', await this.get(projectId, ref));
  }

  /** Deletes one version, with the upload that it was read from unless something else needs that. */
  async delete(projectId: string, ref: string, force: boolean = false): Promise<void> {
    const dataset = await this.get(projectId, ref);
    const parts = await this.partsOf(dataset.id);
    await this.database.$transaction(async (tx) => {
      await this.dependants.cancelDisposableJobs(tx, dataset.id);
      await tx.dataset.deleteMany({ where: { id: dataset.id } });
      await this.dependants.refuseIfNeeded(tx, projectId, 'dataset', dataset, force);
    });
    await this.sweeper.tryTo(this.sweeper.deleteUnusedOutputs(parts.map((part) => part.objectKey)));
    await this.sweeper.tryTo(this.sweeper.deleteUnusedUploads(dataset.uploadIds));
  }

  private async partsOf(datasetId: string, role?: PartRole): Promise<StoredPart[]> {
    const parts = await this.database.datasetPart.findMany({
      where: { datasetId, role },
      orderBy: { position: 'asc' },
    });
    return parts.map(({ objectKey, rowCount }) => ({ objectKey, rowCount: Number(rowCount) }));
  }
}

function toDataset(row: DatasetRow): Dataset {
  const reading = JSON.parse(row.readingJson ?? 'null') as (StoredReading & WithIngests) | null;
  delete reading?.earlierWarnings;
  delete reading?.ingests;
  return {
    id: row.id,
    name: row.name,
    version: row.version,
    rowCount: Number(row.rowCount),
    columns: JSON.parse(row.columnsJson) as Column[],
    warnings: JSON.parse(row.warningsJson) as Warning[],
    reading,
    uploadIds: row.uploadIds,
    jobId: row.jobId,
    inputIds: row.inputIds,
    createdAt: row.createdAt.toISOString(),
  };
}
