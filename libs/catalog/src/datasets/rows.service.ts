import { Injectable } from '@nestjs/common';
import {
  AssayError,
  type Dataset,
  quote,
  type RejectedRow,
  type RejectedRowPage,
  type Row,
  type RowPage,
  type RowsQuery,
} from '#contract';
import { ComputeService } from '../storage/compute.service.js';
import { DatasetsService } from './datasets.service.js';
import { rowCountOf, sliceTable, type StoredTable } from './stored-table.js';

const MOST_PAGE_BYTES = 32 * 2 ** 20;

@Injectable()
export class RowsService {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly compute: ComputeService,
  ) {}

  /** Rows in stored order. A page of very wide rows ends early, and `next` goes on from there. */
  async page(dataset: Dataset, query: RowsQuery): Promise<RowPage> {
    return this.read(dataset, await this.datasets.tableOf(dataset), query);
  }

  async rejectedPage(dataset: Dataset, query: RowsQuery): Promise<RejectedRowPage> {
    const { rows, next } = await this.read(dataset, await this.datasets.rejectedTableOf(dataset), query);
    return { items: rows as RejectedRow[], next };
  }

  private async read(dataset: Dataset, stored: StoredTable, { limit, after }: RowsQuery): Promise<RowPage> {
    const start = after === undefined ? 0 : readCursor(dataset, after);
    const slices = sliceTable(stored, start, limit);
    const rows: Row[] = [];
    await this.compute.interactively(async (workspace) => {
      for (const slice of slices) {
        const table = await workspace.fetchTable(slice.table);
        const read = await workspace.run('readRows', {
          ...slice,
          table,
          mostBytes: MOST_PAGE_BYTES / slices.length,
        });
        rows.push(...read);
        if (read.length < slice.limit) break;
      }
    });
    const end = start + rows.length;
    return {
      columns: stored.columns,
      rows,
      next: end < rowCountOf(stored.parts) ? `${dataset.id}.${end}` : null,
    };
  }
}

/** A cursor names its dataset, so that paging by name cannot slip into a newer version unnoticed. */
function readCursor(dataset: Dataset, cursor: string): number {
  const [, id, offset] = /^(\w+)\.(\d{1,15})$/.exec(cursor) ?? [];
  if (id === dataset.id) return Number(offset);
  const mend = id ? `It belongs to dataset ${id}: ask for that id.` : 'Give the `next` of an earlier page.';
  throw new AssayError('INVALID_REQUEST', `after: ${quote(cursor)} is not a cursor of this dataset. ${mend}`);
}
