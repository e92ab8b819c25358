import { Inject, Injectable } from '@nestjs/common';
import { AssayError } from '#contract';
import {
  DATABASE,
  type Database,
  MEBIBYTE,
  OBJECT_STORE,
  type ObjectStore,
  SETTINGS,
  type Settings,
  type Transaction,
} from '#platform';
import { UNFINISHED } from '../common/in-use.js';
import { outputsPrefix } from './object-keys.js';
import type { FileRecord } from './stored-upload.js';

export const sizeOf = (files: readonly { size: number }[]): number =>
  files.reduce((sum, file) => sum + file.size, 0);

/** How much work and storage a project may have. Simultaneous requests can exceed a quota together. */
@Injectable()
export class Quotas {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
  ) {}

  /** Returns the number of the project's unfinished jobs, or throws if it is at its quota. */
  async requireRoomForJob(projectId: string): Promise<number> {
    const [{ maxJobs }, backlog] = await Promise.all([
      this.database.project.findUniqueOrThrow({ where: { id: projectId }, select: { maxJobs: true } }),
      this.database.job.count({ where: { projectId, status: UNFINISHED } }),
    ]);
    const max = maxJobs ?? this.settings.ASSAY_PROJECT_MAX_JOBS;
    if (backlog < max) return backlog;
    throw new AssayError(
      'QUOTA_EXCEEDED',
      `The project may have ${max} unfinished jobs. Wait for some, cancel some, or raise its maxJobs or ASSAY_PROJECT_MAX_JOBS.`,
    );
  }

  /** Returns how many more bytes would fit, or throws if these would not. */
  async requireRoomForBytes(projectId: string, bytes: number): Promise<number> {
    const project = await this.database.project.findUniqueOrThrow({ where: { id: projectId } });
    const maxMb = project.maxStorageMb ?? this.settings.ASSAY_PROJECT_MAX_STORAGE_MB;
    if (maxMb === 0) return Infinity;
    const max = maxMb * MEBIBYTE;
    const counted = Number(project.storedBytes);
    // Deletes do not lower the count, so measure again before refusing.
    const stored = counted + bytes <= max ? counted : await this.measure(projectId);
    if (stored + bytes <= max) return max - stored;
    throw new AssayError(
      'STORAGE_QUOTA_EXCEEDED',
      `The project may store ${maxMb} MB, has ${(stored / MEBIBYTE).toFixed(1)} MB, and this does not fit. ` +
        'Delete datasets, models or uploads, or raise its maxStorageMb or ASSAY_PROJECT_MAX_STORAGE_MB.',
    );
  }

  async count(projectId: string, bytes: number, tx: Transaction = this.database): Promise<void> {
    await tx.project.updateMany({ where: { id: projectId }, data: { storedBytes: { increment: bytes } } });
  }

  /** Recomputes the count. An upload counts with its announced size, whether or not its bytes have come. */
  async measure(projectId: string): Promise<number> {
    const uploads = await this.database.upload.findMany({
      where: { projectId },
      select: { filesJson: true },
    });
    let bytes = sizeOf(uploads.flatMap(({ filesJson }) => JSON.parse(filesJson) as FileRecord[]));
    for await (const { size } of this.objects.list(outputsPrefix(projectId))) bytes += size;
    await this.database.project.updateMany({ where: { id: projectId }, data: { storedBytes: bytes } });
    return bytes;
  }
}
