import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  type AggregateQuery,
  AssayError,
  type CursorQuery,
  type Dataset,
  quote,
  type RejectedRow,
  type RejectedRowPage,
  type RowPage,
  type RowsQuery,
  type Step,
  type TableResult,
} from '#contract';
import { namesOf, type Need, type StoredTable } from '#manifest';
import { ComputeService } from '../compute/compute.service.js';
import { DatasetsService } from './datasets.service.js';

const MAX_PAGE_BYTES = 32 * 2 ** 20;

/** Reads that return at once, without a job. */
@Injectable()
export class RowsService {
  constructor(
    private readonly datasets: DatasetsService,
    private readonly compute: ComputeService,
  ) {}

  /** A page of very wide rows ends early, and `next` goes on from there. */
  async page(dataset: Dataset, query: RowsQuery): Promise<RowPage> {
    return this.read(dataset, await this.datasets.tableOf(dataset), query);
  }

  async rejectedPage(dataset: Dataset, query: CursorQuery): Promise<RejectedRowPage> {
    const stored = await this.datasets.rejectedTableOf(dataset);
    if (stored.ranges.length === 0) return { items: [], next: null };
    const { rows, next } = await this.read(dataset, stored, query);
    return { items: rows as RejectedRow[], next };
  }

  async aggregate(
    dataset: Dataset,
    { filter, sort, limit, ...aggregate }: AggregateQuery,
  ): Promise<TableResult> {
    const stored = await this.datasets.tableOf(dataset);
    const steps: Step[] = [
      ...(filter ? [{ filter: { where: filter } }] : []),
      { aggregate },
      ...(sort?.length ? [{ sort: { by: sort } }] : []),
    ];
    return this.compute
      .interactively(async (folder) => {
        const work = { steps, tables: [], codeBooks: [] };
        const need = folder.gainsFromNeed(stored)
          ? await this.compute.check('needOfSteps', {
              ...work,
              table: { ...stored, ranges: [] },
              shares: false,
            })
          : {};
        return folder.run('showSteps', { ...work, table: await folder.fetchTable(stored, need), limit });
      })
      .catch((error: unknown) => {
        // The client wrote arguments, not steps.
        throw error instanceof AssayError
          ? new AssayError(error.code, error.message.replace(/^steps\[\d+\]\./, ''), error)
          : error;
      });
  }

  private async read(
    dataset: Dataset,
    stored: StoredTable,
    { after: cursor, ...query }: RowsQuery,
  ): Promise<RowPage> {
    const order = createHash('sha256')
      .update(JSON.stringify([query.filter, query.sort ?? []]))
      .digest('hex')
      .slice(0, 8);
    const after = cursor === undefined ? undefined : readCursor(dataset, order, cursor);
    const page = await this.compute.interactively(async (folder) => {
      const need = folder.gainsFromNeed(stored) ? await this.needOfPage(stored, query, after) : {};
      const table = await folder.fetchTable(stored, { ...need, readsPiecemeal: true });
      return folder.run('readPage', { ...query, table, after, maxBytes: MAX_PAGE_BYTES });
    });
    return { ...page, next: page.next === null ? null : `${dataset.id}.${order}.${page.next}` };
  }

  private async needOfPage(
    { columns }: StoredTable,
    { filter, sort = [], limit, ...query }: Omit<RowsQuery, 'after'>,
    after: number = -1,
  ): Promise<Need> {
    const ofFilter =
      filter === undefined ? undefined : await this.compute.check('needOfFilter', { filter, columns });
    const from = after + 1;
    return {
      columns: [
        ...(query.columns ?? namesOf(columns)),
        ...(ofFilter?.columns ?? []),
        ...sort.map((key) => key.column),
      ],
      where: ofFilter?.where,
      rows: sort.length > 0 ? undefined : { from, to: ofFilter ? Infinity : from + limit },
    };
  }
}

/** A cursor names its dataset and its order, so that paging cannot switch to another one unnoticed. */
function readCursor(dataset: Dataset, order: string, cursor: string): number {
  const [, id, itsOrder, position] = /^(\w+)\.(\w+)\.(\d{1,15})$/.exec(cursor) ?? [];
  if (id === dataset.id && itsOrder === order) return Number(position);
  const fix =
    id === dataset.id
      ? 'Keep the filter and sort that it came with.'
      : id
        ? `It belongs to dataset ${id}: ask for that id.`
        : 'Give the `next` of an earlier page.';
  throw new AssayError('INVALID_REQUEST', `after: ${quote(cursor)} is not a cursor of these rows. ${fix}`);
}
