import { createReadStream } from 'node:fs';
import { Inject, Injectable } from '@nestjs/common';
import { checkFitsSheet, type Dataset, type ExportQuery } from '#contract';
import { OBJECT_STORE, type ObjectStore } from '#platform';
import { ComputeService } from '../compute/compute.service.js';
import type { WorkFolder } from '../compute/work-folder.js';
import { DatasetsService } from './datasets.service.js';
import { rowCountOf, sliceTable, type StoredTable } from '../storage/stored-table.js';

const CELLS_PER_SLICE = 4_000_000;

@Injectable()
export class ExportService {
  constructor(
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly datasets: DatasetsService,
    private readonly compute: ComputeService,
  ) {}

  async *bytesOf(dataset: Dataset, query: ExportQuery, signal: AbortSignal): AsyncGenerator<Buffer> {
    const table = await this.datasets.tableOf(dataset);
    if (query.format === 'parquet') yield* this.asParquet(table, signal);
    else if (query.format === 'xlsx' || query.format === 'arrow')
      yield* this.asFile(table, query.format, signal);
    else yield* this.asText(table, { format: query.format, formulaSafe: query.formulaSafe }, signal);
  }

  onnxOf(modelKey: string, signal: AbortSignal): AsyncGenerator<Buffer> {
    return this.fileMadeBy(
      async (folder) => folder.run('exportOnnx', { modelPath: (await folder.fetch([modelKey]))[0] }),
      signal,
    );
  }

  private async *asParquet(table: StoredTable, signal: AbortSignal): AsyncGenerator<Buffer> {
    if (table.parts.length === 1) {
      yield* await this.objects.get(table.parts[0].objectKey);
      return;
    }
    yield* this.fileMadeBy(
      async (folder) => folder.run('mergeParts', await folder.fetchTable(table)),
      signal,
    );
  }

  private asFile(table: StoredTable, format: 'xlsx' | 'arrow', signal: AbortSignal): AsyncGenerator<Buffer> {
    // Before any part is fetched.
    if (format === 'xlsx') checkFitsSheet(rowCountOf(table.parts), table.columns.length);
    return this.fileMadeBy(
      async (folder) => folder.run('exportFile', { table: await folder.fetchTable(table), format }),
      signal,
    );
  }

  private async *fileMadeBy(
    make: (folder: WorkFolder) => Promise<string>,
    signal: AbortSignal,
  ): AsyncGenerator<Buffer> {
    const folder = await this.compute.open(signal);
    try {
      yield* createReadStream(await make(folder));
    } finally {
      await folder.close();
    }
  }

  /** A slice at a time: the first bytes come at once, and a slow client ties up no compute process and little disk. */
  private async *asText(
    stored: StoredTable,
    style: { format: 'csv' | 'jsonl'; formulaSafe: boolean },
    signal: AbortSignal,
  ): AsyncGenerator<Buffer> {
    const rowCount = rowCountOf(stored.parts);
    const step = Math.ceil(CELLS_PER_SLICE / stored.columns.length);
    const slices = rowCount === 0 ? [{ table: stored, offset: 0, limit: 0 }] : [];
    for (let start = 0; start < rowCount; start += step) slices.push(...sliceTable(stored, start, step));
    const folder = await this.compute.open(signal);
    try {
      for (const [index, slice] of slices.entries()) {
        const table = await folder.fetchTable(slice.table);
        yield* createReadStream(
          await folder.run('exportText', { ...slice, ...style, table, header: index === 0 }),
        );
      }
    } finally {
      await folder.close();
    }
  }
}
