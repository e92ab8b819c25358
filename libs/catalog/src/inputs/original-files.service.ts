import { Injectable } from '@nestjs/common';
import type { OriginalFiles } from '#compute';
import { AssayError, type Dataset } from '#contract';
import { rowCountOf } from '#manifest';
import type { WorkFolder } from '../compute/work-folder.js';
import { Histories } from '../datasets/histories.service.js';
import { UploadsService } from '../uploads/uploads.service.js';

/** Fetches the uploads behind a dataset's rows, as far as they still exist. */
@Injectable()
export class OriginalFilesService {
  constructor(
    private readonly histories: Histories,
    private readonly uploads: UploadsService,
  ) {}

  async fetch(projectId: string, dataset: Dataset, folder: WorkFolder): Promise<OriginalFiles[]> {
    const all = await this.histories.ingestsOf(dataset.id);
    // Which of the rows before it an append replaced is not recorded.
    const ingests = all.slice(
      Math.max(
        0,
        all.findLastIndex((ingest) => ingest.replacedRowCount),
      ),
    );
    const rowCount = dataset.rowCount - rowCountOf({ ranges: ingests });
    const fetched: OriginalFiles[] =
      rowCount > 0 ? [{ files: [], options: {}, rowCount, wereReplaced: true }] : [];
    for (const { uploadIds, ...ingest } of ingests)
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
