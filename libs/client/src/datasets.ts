import { allPages, Resource } from './collection.js';
import type { Transport } from './transport.js';
import { AssayError } from './errors.js';
import type {
  AggregateQuery,
  Dataset,
  DatasetStorage,
  Dependants,
  ExportQuery,
  Job,
  Page,
  Profile,
  RejectedRow,
  Row,
  RowPage,
  RowsQuery,
  TableResult,
} from './types.js';
import { sendFiles, type UploadFile, type UploadOptions } from './upload.js';

const ROWS_PER_PAGE = 10_000;

export class Datasets extends Resource<Dataset, { name?: string; input?: string; history?: boolean }> {
  constructor(transport: Transport) {
    super(transport, '/v1/datasets');
  }

  /** Uploads files, and returns the ingest job that reads them. */
  startUpload(files: UploadFile | readonly UploadFile[], options: UploadOptions): Promise<Job> {
    return sendFiles(this.transport, [files].flat(), options);
  }

  rowPage(ref: string, { sort, ...query }: RowsQuery = {}): Promise<RowPage> {
    const keys = sort?.map(({ column, descending }) => `${column}:${descending ? 'desc' : 'asc'}`);
    return this.transport.json('GET', `${this.pathOf(ref)}/rows`, { query: { ...query, sort: keys } });
  }

  /** Every row. The reference is resolved once, so all pages come from one version. */
  async *rows(ref: string, query: Omit<RowsQuery, 'limit' | 'after'> = {}): AsyncGenerator<Row> {
    const { id } = await this.get(ref);
    for await (const { rows } of allPages((after) =>
      this.rowPage(id, { ...query, limit: ROWS_PER_PAGE, after }),
    ))
      yield* rows;
  }

  /** The malformed rows that were rejected when the files were read. */
  async *rejected(ref: string): AsyncGenerator<RejectedRow> {
    const path = `${this.pathOf((await this.get(ref)).id)}/rejected`;
    const fetchPage = (after: string | undefined): Promise<Page<RejectedRow>> =>
      this.transport.json('GET', path, { query: { after } });
    for await (const { items } of allPages(fetchPage)) yield* items;
  }

  aggregate(ref: string, query: AggregateQuery): Promise<TableResult> {
    return this.transport.json('POST', `${this.pathOf(ref)}/aggregate`, { body: query });
  }

  /** The stored profile. If it is still being computed, this waits for it. */
  async profile(ref: string, { signal }: { signal?: AbortSignal } = {}): Promise<Profile> {
    for (;;) {
      try {
        return await this.transport.json('GET', `${this.pathOf(ref)}/profile`, {
          query: { wait: 50 },
          signal,
        });
      } catch (error) {
        if (!(error instanceof AssayError && error.code === 'NOT_READY')) throw error;
      }
    }
  }

  storage(ref: string): Promise<DatasetStorage> {
    return this.transport.json('GET', `${this.pathOf(ref)}/storage`);
  }

  dependants(ref: string): Promise<Dependants> {
    return this.transport.json('GET', `${this.pathOf(ref)}/dependants`);
  }

  /** The file is the response's body, which streams. */
  export(ref: string, query: ExportQuery = {}): Promise<Response> {
    return this.transport.send('GET', `${this.pathOf(ref)}/export`, { query });
  }
}
