import { createReadStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { Inject, Injectable } from '@nestjs/common';
import { checkFitsSheet, type Dataset, type ExportQuery } from '#contract';
import {
  filesOf,
  namesOf,
  rowCountOf,
  splitByDecimalType,
  type StoredFile,
  type StoredRange,
  type StoredTable,
} from '#manifest';
import { OBJECT_STORE, type ObjectStore } from '#platform';
import { ComputeService } from '../compute/compute.service.js';
import type { WorkFolder } from '../compute/work-folder.js';
import { DataFiles } from '../storage/data-files.service.js';
import { DatasetsService } from './datasets.service.js';

const CELLS_PER_SLICE = 4_000_000;

@Injectable()
export class ExportService {
  constructor(
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
    private readonly datasets: DatasetsService,
    private readonly files: DataFiles,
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
    const file = fileThatIs(table);
    if (!file) {
      yield* this.fileMadeBy(
        async (folder) => folder.run('exportParquet', await folder.fetchTable(table)),
        signal,
      );
      return;
    }
    const release = this.files.hold([file.objectKey]);
    try {
      yield* await this.objects.get(file.objectKey);
    } finally {
      release();
    }
  }

  private asFile(table: StoredTable, format: 'xlsx' | 'arrow', signal: AbortSignal): AsyncGenerator<Buffer> {
    // Before any file is fetched.
    if (format === 'xlsx') checkFitsSheet(rowCountOf(table), table.columns.length);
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
    const { columns } = stored;
    const step = Math.ceil(CELLS_PER_SLICE / columns.length);
    const folder = await this.compute.open(signal);
    try {
      folder.hold(stored);
      let header = true;
      for (const ranges of batchesOf(stored, step)) {
        const table = await folder.fetchTable({ columns, ranges });
        const rowCount = rowCountOf(table);
        for (let from = 0; from < rowCount || header; from += step, header = false) {
          const rows = { from, to: Math.min(from + step, rowCount) };
          const path = await folder.run('exportText', { ...style, table, rows, header });
          yield* createReadStream(path);
          await rm(path);
        }
      }
    } finally {
      await folder.close();
    }
  }
}

/** The stored file that has the table and nothing else: no dropped column, and no row of a later version. */
function fileThatIs(table: StoredTable): StoredFile | undefined {
  const [file, ...others] = filesOf(table);
  if (others.length > 0 || file.fields || file.offset !== undefined) return undefined;
  return !file.stats || isDeepStrictEqual(namesOf(file.stats.fields), namesOf(table.columns))
    ? file
    : undefined;
}

/** Ranges to fetch and write together. A DECIMAL is written with the scale that it was stored with. */
function batchesOf(table: StoredTable, maxRows: number): StoredRange[][] {
  return splitByDecimalType(table).flatMap((run) => {
    const batches: StoredRange[][] = [];
    let rowCount = Infinity;
    for (const range of run) {
      if ((rowCount += range.rowCount) <= maxRows) batches[batches.length - 1].push(range);
      else {
        batches.push([range]);
        rowCount = range.rowCount;
      }
    }
    return batches;
  });
}
