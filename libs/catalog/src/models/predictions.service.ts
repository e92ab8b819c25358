import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Predictions, Row } from '#contract';
import { loadModel, type Predictor } from '#ml';
import { MEBIBYTE, Platform } from '#platform';
import { ComputeService } from '../storage/compute.service.js';
import { ModelsService } from './models.service.js';

// So few rows take less time to predict than to send to a compute child.
const MOST_ROWS_IN_PROCESS = 16;
const CACHED_MODEL_BYTES = 64 * MEBIBYTE;

@Injectable()
export class PredictionsService {
  private readonly predictors = new LRUCache<string, Predictor>({
    max: 1000,
    maxSize: CACHED_MODEL_BYTES,
    sizeCalculation: () => 1,
    ignoreFetchAbort: true,
    fetchMethod: async (objectKey, _stale, { options }) => {
      const file = await buffer(await this.platform.objects.get(objectKey));
      options.size = file.length;
      return loadModel(file);
    },
  });

  constructor(
    private readonly platform: Platform,
    private readonly models: ModelsService,
    private readonly compute: ComputeService,
  ) {}

  async predict(projectId: string, ref: string, rows: Row[]): Promise<Predictions> {
    const { objectKey } = await this.models.locate(projectId, ref);
    if (rows.length <= MOST_ROWS_IN_PROCESS)
      return (await this.predictors.forceFetch(objectKey)).predictRows(rows);
    return this.compute.interactively(async (workspace) => {
      const [modelPath] = await workspace.fetch([objectKey]);
      return workspace.run('predictRows', { modelPath, rows });
    });
  }
}
