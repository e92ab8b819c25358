import { Inject, Injectable } from '@nestjs/common';
import { type Dataset, type DatasetStorage, foldCase } from '#contract';
import { bytesOf, fieldsIn, filesOf, namesOf, type StoredFile } from '#manifest';
import { DATABASE, type Database, OBJECT_STORE, type ObjectStore } from '#platform';
import { keysOf } from '../storage/data-files.service.js';
import { DatasetsService } from './datasets.service.js';

/** Tells how a dataset is stored. */
@Injectable()
export class StorageService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly datasets: DatasetsService,
  ) {}

  async describe(dataset: Dataset): Promise<DatasetStorage> {
    // First, so that the files are those after the merge whenever it is reported as done.
    const merging = await this.database.manifest.count({
      where: { datasets: { some: { id: dataset.id } }, mergeAt: { not: null } },
    });
    const table = await this.datasets.tableOf(dataset);
    const files: StoredFile[] = [];
    for (const file of filesOf(table))
      files.push({ ...file, bytes: file.bytes ?? (await this.objects.size(file.objectKey)) });
    const shared = await this.database.$queryRaw<{ objectKey: string }[]>`
      SELECT DISTINCT "objectKey" FROM "ManifestFile" m WHERE "objectKey" = ANY(${keysOf(files)}) AND EXISTS (
        SELECT FROM "Dataset" d
        WHERE d."manifestId" = m."manifestId" AND greatest(d."rowCount", 1) > m."firstRow" AND d."id" <> ${dataset.id})`;
    const isShared = new Set(keysOf(shared));
    const names = namesOf(dataset.columns);
    return {
      rangeCount: table.ranges.length,
      fileCount: files.length,
      bytes: bytesOf(files),
      sharedBytes: bytesOf(files.filter((file) => isShared.has(file.objectKey))),
      hasUnusedData:
        Boolean(dataset.reading?.replacedRowCount) || files.some((file) => hasUnusedData(file, names)),
      isMergePending: merging > 0,
    };
  }
}

function hasUnusedData(file: StoredFile, columns: readonly string[]): boolean {
  if (file.offset !== undefined) return true;
  // Without stats, only a file that is taken as it is can be known to hold nothing else.
  if (!file.stats) return file.fields !== undefined;
  const used = new Set(fieldsIn(file, columns).map(([, field]) => foldCase(field)));
  return file.stats.fields.some(({ name }) => !used.has(foldCase(name)));
}
