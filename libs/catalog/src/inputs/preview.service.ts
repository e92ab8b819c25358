import { Injectable } from '@nestjs/common';
import { type Dataset, JOB_KINDS, type PreviewQuery, type TableResult } from '#contract';
import { ComputeService } from '../compute/compute.service.js';
import { DatasetsService } from '../datasets/datasets.service.js';
import { InputFiles } from './input-files.js';
import { InputResolver } from './input-resolver.service.js';
import { neededStepWork, schemasOf } from './step-work.js';

/** Shows the first rows that steps would produce. It runs them on all the rows, and stores nothing. */
@Injectable()
export class PreviewService {
  constructor(
    private readonly resolver: InputResolver,
    private readonly datasets: DatasetsService,
    private readonly compute: ComputeService,
  ) {}

  async show(projectId: string, dataset: Dataset, { steps, limit }: PreviewQuery): Promise<TableResult> {
    const spec = { dataset: dataset.id, steps };
    const inputs = await this.resolver.resolve(projectId, spec, JOB_KINDS.transform.reads);
    return this.compute.interactively(async (folder) => {
      const files = new InputFiles(inputs, this.datasets, folder);
      const work = await neededStepWork(
        spec,
        files,
        schemasOf(inputs),
        (input) => this.compute.check('needOfSteps', input),
        false,
      );
      return folder.run('showSteps', { ...work, limit });
    });
  }
}
