import { Injectable } from '@nestjs/common';
import type { LocalTable, StepWork } from '#compute';
import {
  type Dataset,
  type PreviewQuery,
  refsIn,
  STEP_CODE_BOOKS,
  STEP_TABLES,
  type TableResult,
} from '#contract';
import { uploadOfCodeBook } from '../submission/checks/steps.js';
import { ComputeService } from '../compute/compute.service.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { DatasetsService } from '../datasets/datasets.service.js';

/** What steps would make of a dataset. It runs them on all the rows, and stores nothing. */
@Injectable()
export class PreviewService {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly uploads: UploadsService,
    private readonly compute: ComputeService,
  ) {}

  show(projectId: string, dataset: Dataset, { steps, limit }: PreviewQuery): Promise<TableResult> {
    return this.compute.interactively(async (folder) => {
      const fetchTable = async (wanted: Dataset): Promise<LocalTable> =>
        folder.fetchTable(await this.datasets.tableOf(wanted));
      const work: StepWork = { table: await fetchTable(dataset), steps, tables: [], codeBooks: [] };
      for (const ref of new Set(refsIn({ steps }, STEP_TABLES)))
        work.tables.push([ref, await fetchTable(await this.datasets.get(projectId, ref))]);
      for (const ref of new Set(refsIn({ steps }, STEP_CODE_BOOKS))) {
        const upload = uploadOfCodeBook(ref, await this.datasets.get(projectId, ref));
        const files = [];
        for (const file of await this.uploads.completeFiles(projectId, upload))
          files.push({ name: file.name, path: await folder.fetchUpload(file) });
        work.codeBooks.push([ref, files]);
      }
      return folder.run('showSteps', { ...work, limit });
    });
  }
}
