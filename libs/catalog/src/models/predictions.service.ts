import { buffer } from 'node:stream/consumers';
import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Predictions, PredictRequest } from '#contract';
import { loadModel, type Predictor } from '#ml';
import { MEBIBYTE, OBJECT_STORE, type ObjectStore } from '#platform';
import { CoalescedReads } from '../common/coalesced-reads.js';
import { ComputeService } from '../compute/compute.service.js';
import { ModelsService } from './models.service.js';

// So few rows take less time to predict than to send to a compute process.
const MAX_ROWS_IN_PROCESS = 16;
const MAX_MODEL_BYTES_IN_PROCESS = 8 * MEBIBYTE;
const CACHED_MODEL_BYTES = 48 * MEBIBYTE;

@Injectable()
export class PredictionsService {
  private readonly locations = new CoalescedReads<{ objectKey: string }>();

  /** A model that is large, or has steps to run in DuckDB, has no predictor here. */
  private readonly predictors = new LRUCache<string, { predictor?: Predictor }>({
    max: 1000,
    maxSize: CACHED_MODEL_BYTES,
    sizeCalculation: () => 1,
    ignoreFetchAbort: true,
    fetchMethod: async (objectKey, _stale, { options }) => {
      if (((await this.objects.size(objectKey)) ?? 0) > MAX_MODEL_BYTES_IN_PROCESS) return {};
      const file = await buffer(await this.objects.get(objectKey));
      const predictor = loadModel(file);
      if (predictor.preparation) return {};
      options.size = file.length;
      return { predictor };
    },
  });

  constructor(
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly models: ModelsService,
    private readonly compute: ComputeService,
  ) {}

  async predict(projectId: string, ref: string, { rows, explain }: PredictRequest): Promise<Predictions> {
    const { objectKey } = await this.locations.get(`${projectId}/${ref}`, () =>
      this.models.locate(projectId, ref),
    );
    const { predictor } =
      rows.length <= MAX_ROWS_IN_PROCESS && !explain ? await this.predictors.forceFetch(objectKey) : {};
    if (predictor) return predictor.predictRows(rows);
    return this.compute.interactively(async (folder) => {
      const [modelPath] = await folder.fetch([objectKey]);
      return folder.run('predictRows', { modelPath, rows, explain });
    });
  }
}
