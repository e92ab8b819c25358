import { Injectable } from '@nestjs/common';
import type { OriginalFiles } from '#compute';
import { AssayError, type Dataset } from '#contract';
import type { WorkFolder } from '../compute/work-folder.js';
import { DatasetsService } from '../datasets/datasets.service.js';
import { UploadsService } from '../uploads/uploads.service.js';

/** Fetches the uploads behind a dataset's rows, as far as they still exist. */
@Injectable()
export class OriginalFilesService {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly uploads: UploadsService,
  ) {}

  async fetch(projectId: string, dataset: Dataset, folder: WorkFolder): Promise<OriginalFiles[]> {
    const fetched: OriginalFiles[] = [];
    for (const { uploadIds, ...ingest } of await this.datasets.ingestsOf(dataset))
      fetched.push({ ...ingest, files: await this.filesOf(projectId, uploadIds, folder).catch(noneIfGone) });
    return fetched;
  }

  private async filesOf(
    projectId: string,
    ids: readonly string[],
    folder: WorkFolder,
  ): Promise<OriginalFiles['files']> {
    const files = [];
    for (const id of ids)
      for (const file of await this.uploads.completeFiles(projectId, id))
        files.push({ name: file.name, path: await folder.fetchUpload(file) });
    return files;
  }
}

function noneIfGone(error: unknown): [] {
  if (error instanceof AssayError && ['NOT_FOUND', 'UPLOAD_INCOMPLETE'].includes(error.code)) return [];
  throw error;
}
