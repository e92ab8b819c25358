import { Inject, Injectable } from '@nestjs/common';
import type { Dependants, Model, ModelReport, NameFilter, Page, PageQuery } from '#contract';
import { DATABASE, type Database, type ModelRow, type Transaction } from '#platform';
import { newId } from '../common/ids.js';
import { pageArguments, toPage } from '../common/paging.js';
import { findByRef } from '../common/refs.js';
import { lockName, nextVersion } from '../common/versions.js';
import type { Origin } from '../datasets/versions.service.js';
import { DependantsService, type Version } from '../dependants/dependants.service.js';
import { Sweeper } from '../storage/sweeper.service.js';

export interface NewModel {
  name: string | undefined;
  datasetId: string;
  objectKey: string;
  report: StoredReport;
}

export type StoredReport = ModelReport & Pick<Model, 'validation'>;

@Injectable()
export class ModelsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly sweeper: Sweeper,
    private readonly dependants: DependantsService,
  ) {}

  async get(projectId: string, ref: string, tx: Transaction = this.database): Promise<Model> {
    const { id } = await this.locate(projectId, ref, tx);
    return toModel(await findByRef('model', id, () => tx.model.findUnique({ where: { id } })));
  }

  /** Which model a reference means, and where its file is. */
  locate(
    projectId: string,
    ref: string,
    tx: Transaction = this.database,
  ): Promise<Version & { objectKey: string }> {
    return findByRef('model', ref, (filter) =>
      tx.model.findFirst({
        where: { projectId, ...filter },
        orderBy: [{ promoted: 'desc' }, { version: 'desc' }],
        select: { id: true, name: true, version: true, objectKey: true },
      }),
    );
  }

  /** The promoted version of the model's name, or else the one before it. Nothing if that is the model itself. */
  async versionToBeat(
    projectId: string,
    { id, name, version }: Model,
    tx: Transaction = this.database,
  ): Promise<Model | undefined> {
    const row = await tx.model.findFirst({
      where: { projectId, name, OR: [{ promoted: true }, { version: { lt: version ?? 0 } }] },
      orderBy: [{ promoted: 'desc' }, { version: 'desc' }],
    });
    return row && row.id !== id ? toModel(row) : undefined;
  }

  async getMany(projectId: string, ids: readonly string[]): Promise<Model[]> {
    return (await this.database.model.findMany({ where: { projectId, id: { in: [...ids] } } })).map(toModel);
  }

  async list(projectId: string, query: PageQuery & NameFilter): Promise<Page<Model>> {
    const rows = await this.database.model.findMany(pageArguments({ projectId, name: query.name }, query));
    return toPage(rows, query.limit, toModel);
  }

  /** A page of models for each dataset, in one query. */
  async listTrainedOn(
    projectId: string,
    datasetIds: readonly string[],
    query: PageQuery,
  ): Promise<Page<Model>[]> {
    const rows = await this.database.$queryRaw<ModelRow[]>`
      SELECT m.* FROM unnest(${[...new Set(datasetIds)]}::text[]) AS d("id"), LATERAL (
        SELECT * FROM "Model"
        WHERE "projectId" = ${projectId} AND "datasetId" = d."id"
          AND (${query.after ?? null}::text IS NULL OR "id" < ${query.after ?? null})
        ORDER BY "id" DESC LIMIT ${query.limit + 1}) m
      ORDER BY m."id" DESC`;
    return datasetIds.map((id) =>
      toPage(
        rows.filter((row) => row.datasetId === id),
        query.limit,
        toModel,
      ),
    );
  }

  async create(
    tx: Transaction,
    { projectId, jobId }: Origin,
    { report, ...model }: NewModel,
  ): Promise<Model> {
    const version = await nextVersion(tx, projectId, 'model', model.name);
    const data = {
      ...model,
      id: newId('mdl'),
      projectId,
      jobId,
      version,
      reportJson: JSON.stringify(report),
    };
    return toModel(await tx.model.create({ data }));
  }

  async dependantsOf(projectId: string, ref: string): Promise<Dependants> {
    return this.dependants.list(projectId, 'model', await this.locate(projectId, ref));
  }

  async delete(projectId: string, ref: string, force: boolean = false): Promise<void> {
    const { id, name, version, objectKey } = await this.locate(projectId, ref);
    await this.database.$transaction(async (tx) => {
      if (name !== null) await lockName(tx, projectId, 'model', name);
      await this.dependants.cancelDisposableJobs(tx, id);
      await tx.model.deleteMany({ where: { id } });
      await this.dependants.refuseIfNeeded(tx, projectId, 'model', { id, name, version }, force);
      if (name !== null) await markPromoted(tx, projectId, name);
    });
    await this.sweeper.tryTo(this.sweeper.deleteUnusedOutputs([objectKey]));
  }
}

/** Flags the top of a name's promotions, and no other version. The caller holds the name's lock. */
export async function markPromoted(tx: Transaction, projectId: string, name: string): Promise<void> {
  await tx.$executeRaw`
    UPDATE "Model" SET "promoted" = coalesce("promotion" = (
      SELECT max("promotion") FROM "Model" WHERE "projectId" = ${projectId} AND "name" = ${name}), false)
    WHERE "projectId" = ${projectId} AND "name" = ${name} AND ("promoted" OR "promotion" IS NOT NULL)`;
}

function toModel({ id, name, version, promoted, datasetId, jobId, createdAt, reportJson }: ModelRow): Model {
  const report = JSON.parse(reportJson) as StoredReport;
  return { id, name, version, promoted, datasetId, jobId, createdAt: createdAt.toISOString(), ...report };
}
