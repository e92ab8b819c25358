import { Inject, Injectable } from '@nestjs/common';
import { AssayError, type Page, type PageQuery, type Upload } from '#contract';
import { DATABASE, type Database, OBJECT_STORE, type ObjectStore, type UploadRow } from '#platform';
import { refuseIfJobsNeed } from '../common/in-use.js';
import { pageArguments, toPage } from '../common/paging.js';
import { findById } from '../common/refs.js';
import { uploadPrefix } from '../storage/object-keys.js';
import { Sweeper } from '../storage/sweeper.service.js';
import { describeFile, filesOf, type UploadedFile } from '../storage/stored-upload.js';

@Injectable()
export class UploadsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly sweeper: Sweeper,
  ) {}

  find(projectId: string, id: string): Promise<UploadRow> {
    return findById('upload', id, () => this.database.upload.findFirst({ where: { id, projectId } }));
  }

  async get(projectId: string, id: string): Promise<Upload> {
    return toUpload(await this.find(projectId, id));
  }

  async list(projectId: string, query: PageQuery): Promise<Page<Upload>> {
    const rows = await this.database.upload.findMany(pageArguments({ projectId }, query));
    return toPage(rows, query.limit, (row) => toUpload(row));
  }

  /** The files of an upload, once every part is there with the size that was announced. */
  async completeFiles(projectId: string, id: string): Promise<UploadedFile[]> {
    const files = filesOf(await this.find(projectId, id));
    const sizes = new Map<string, number>();
    for await (const { key, size } of this.objects.list(uploadPrefix(projectId, id))) sizes.set(key, size);
    for (const { name, parts } of files) {
      const index = parts.findIndex((part) => sizes.get(part.objectKey) !== part.size);
      if (index === -1) continue;
      const { objectKey, size } = parts[index];
      throw new AssayError(
        'UPLOAD_INCOMPLETE',
        `${describeFile(name)} is incomplete: part ${index + 1} of ${parts.length} has ` +
          `${sizes.get(objectKey) ?? 0} bytes, not ${size}. PUT that part, then submit again.`,
      );
    }
    return files;
  }

  /** Datasets that were read from it stay as they are. */
  async delete(projectId: string, id: string): Promise<void> {
    await this.find(projectId, id);
    await this.database.$transaction(async (tx) => {
      await tx.upload.deleteMany({ where: { id } });
      await refuseIfJobsNeed(tx, 'upload', id);
    });
    await this.sweeper.tryTo(this.objects.deletePrefix(uploadPrefix(projectId, id)));
  }
}

export function toUpload(row: UploadRow, urls?: ReadonlyMap<string, string>): Upload {
  return {
    id: row.id,
    files: filesOf(row).map(({ name, size, parts }) => ({
      name,
      size,
      parts: parts.map(({ objectKey, ...part }) => ({ ...part, url: urls?.get(objectKey) ?? null })),
    })),
    createdAt: row.createdAt.toISOString(),
    expiresAt: row.expiresAt.toISOString(),
  };
}
