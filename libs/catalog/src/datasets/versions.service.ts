import { Injectable } from '@nestjs/common';
import type { Column, Dataset, Reading, Warning } from '#contract';
import { namesOf, rowCountOf, type StoredRange, type StoredTable } from '#manifest';
import type { DatasetRow, Transaction } from '#platform';
import { newId } from '../common/ids.js';
import { lockName, nextVersion } from '../common/versions.js';
import { Manifests, type Prefix } from '../storage/manifests.service.js';
import { toDataset } from './dataset-row.js';
import { type StoredReading, warningsToInherit } from './earlier-warnings.js';
import { Histories, type Read } from './histories.service.js';
import type { Ingest, WithIngests } from './ingests.js';

export interface NewDataset extends StoredTable {
  name: string | undefined;
  warnings: Warning[];
  /** Set if the ranges are only those that follow the rows of the version that it is appended to. */
  extendsEarlier?: boolean;
  /** Only for a dataset that was read from files: the new files, and the rows that they set aside. */
  read?: { reading: Reading; ingest: Ingest; rejected: StoredRange[] };
}

export interface Origin {
  projectId: string;
  jobId: string;
  inputIds: string[];
}

export const REJECTED_COLUMNS: Column[] = [
  { name: 'file', type: 'STRING' },
  { name: 'line', type: 'INTEGER' },
  { name: 'reason', type: 'STRING' },
  { name: 'text', type: 'STRING' },
];

/** Adds and removes a dataset's versions, with their manifests and their history. */
@Injectable()
export class DatasetVersions {
  constructor(
    private readonly manifests: Manifests,
    private readonly histories: Histories,
  ) {}

  async create(
    tx: Transaction,
    origin: Origin,
    dataset: NewDataset,
    appendsTo?: string | null,
  ): Promise<Dataset> {
    const { name, columns, ranges, warnings, read } = dataset;
    const version = await nextVersion(tx, origin.projectId, 'dataset', name);
    const earlier = appendsTo ? await tx.dataset.findUniqueOrThrow({ where: { id: appendsTo } }) : undefined;
    const record = async (added: StoredRange[], base: Prefix | undefined): Promise<Prefix> => ({
      manifestId: await this.manifests.record(tx, origin, added, base),
      rowCount: (base?.rowCount ?? 0) + rowCountOf({ ranges: added }),
    });
    const rows = await record(ranges, earlier && dataset.extendsEarlier ? rowsOf(earlier) : undefined);
    const earlierRejected = earlier && rejectedOf(earlier);
    const rejected = read?.rejected.length ? await record(read.rejected, earlierRejected) : earlierRejected;
    const { reading, ...history } = read ? await this.readOf(tx, read, earlier) : { reading: undefined };
    const row = await tx.dataset.create({
      data: {
        ...origin,
        ...rows,
        id: newId('ds'),
        name,
        version,
        columnsJson: JSON.stringify(columns),
        warningsJson: JSON.stringify(warnings),
        readingJson: reading && JSON.stringify(reading),
        uploadIds: [],
        ...history,
        rejectedManifestId: rejected?.manifestId,
        rejectedRowCount: rejected?.rowCount,
      },
    });
    return toDataset(row);
  }

  /** Returns the files and the uploads that may now be unused. */
  async remove(
    tx: Transaction,
    projectId: string,
    { id, name }: Dataset,
  ): Promise<{ objectKeys: string[]; uploadIds: string[] }> {
    // Only versions of one name share a manifest or a history.
    if (name !== null) await lockName(tx, projectId, 'dataset', name);
    const row = (await tx.$queryRaw<DatasetRow[]>`DELETE FROM "Dataset" WHERE "id" = ${id} RETURNING *`).at(
      0,
    );
    if (!row) return { objectKeys: [], uploadIds: [] };
    const { manifestId, rejectedManifestId, historyId } = row;
    const longest = await tx.dataset.findFirst({ where: { manifestId }, orderBy: { rowCount: 'desc' } });
    const objectKeys = await this.manifests.shrink(
      tx,
      manifestId,
      longest ? { ...rowsOf(longest), columns: namesOf(toDataset(longest).columns) } : undefined,
    );
    if (rejectedManifestId) {
      const most = await tx.dataset.findFirst({
        where: { rejectedManifestId },
        orderBy: { rejectedRowCount: 'desc' },
      });
      const left = most
        ? { rowCount: Number(most.rejectedRowCount), columns: namesOf(REJECTED_COLUMNS) }
        : undefined;
      objectKeys.push(...(await this.manifests.shrink(tx, rejectedManifestId, left)));
    }
    const ofHistory = historyId ? await this.histories.shrink(tx, historyId) : [];
    return { objectKeys, uploadIds: [...new Set([...row.uploadIds, ...ofHistory])] };
  }

  private async readOf(
    tx: Transaction,
    { reading, ingest }: NonNullable<NewDataset['read']>,
    earlier: DatasetRow | undefined,
  ): Promise<Read & { reading: StoredReading & WithIngests }> {
    if (!earlier)
      return { reading: { ...reading, earlierWarnings: [], ingests: [ingest] }, uploadIds: ingest.uploadIds };
    const read = await this.histories.append(tx, earlier, ingest, reading);
    return { ...read, reading: { ...read.reading, earlierWarnings: await warningsToInherit(tx, earlier) } };
  }
}

const rowsOf = ({ manifestId, rowCount }: DatasetRow): Prefix => ({ manifestId, rowCount: Number(rowCount) });

const rejectedOf = ({ rejectedManifestId, rejectedRowCount }: DatasetRow): Prefix | undefined =>
  rejectedManifestId ? { manifestId: rejectedManifestId, rowCount: Number(rejectedRowCount) } : undefined;
