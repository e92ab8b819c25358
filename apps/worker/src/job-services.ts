import { Injectable } from '@nestjs/common';
import { DatasetsService, ModelsService, Quotas, SparkAccess, UploadsService } from '#catalog';
import { Platform } from '#platform';

/** What a job's context draws on. */
@Injectable()
export class JobServices {
  constructor(
    readonly platform: Platform,
    readonly datasets: DatasetsService,
    readonly models: ModelsService,
    readonly uploads: UploadsService,
    readonly quotas: Quotas,
    readonly spark: SparkAccess,
  ) {}
}
