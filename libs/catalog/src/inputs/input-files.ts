import type { LocalTable } from '#compute';
import type { StoredTable } from '#manifest';
import type { TableNeed } from '../compute/fetch-table.js';
import type { WorkFolder } from '../compute/work-folder.js';
import type { DatasetsService } from '../datasets/datasets.service.js';
import type { UploadedFile } from '../storage/stored-upload.js';
import type { ResolvedInputs } from './resolved-inputs.js';
import type { LocalFile, TableSource } from './step-work.js';

/** Puts a stored table where an engine can read it. */
export interface TableFetcher {
  fetchTable(stored: StoredTable, need?: TableNeed): Promise<LocalTable>;
  gainsFromNeed(stored: StoredTable): boolean;
}

/** Fetches the data of resolved inputs, on demand. */
export class InputFiles implements TableSource {
  private readonly known = new Map<string, Promise<StoredTable>>();

  constructor(
    private readonly inputs: ResolvedInputs,
    private readonly datasets: DatasetsService,
    private readonly folder: WorkFolder,
    private readonly tables: TableFetcher = folder,
  ) {}

  /** The same for the whole job, though its ranges may be merged meanwhile. */
  stored(ref: string): Promise<StoredTable> {
    const dataset = this.inputs.dataset(ref);
    const table = this.known.get(dataset.id) ?? this.datasets.tableOf(dataset);
    this.known.set(dataset.id, table);
    return table;
  }

  async table(ref: string, need?: TableNeed): Promise<LocalTable> {
    return this.fetch(await this.stored(ref), need);
  }

  fetch(stored: StoredTable, need?: TableNeed): Promise<LocalTable> {
    return this.tables.fetchTable(stored, need);
  }

  async gainsFromNeed(ref: string): Promise<boolean> {
    return this.tables.gainsFromNeed(await this.stored(ref));
  }

  codeBook(ref: string): Promise<LocalFile[]> {
    return this.uploaded(this.inputs.uploadedFiles(this.inputs.dataset(ref).uploadIds));
  }

  async uploaded(stored: readonly UploadedFile[]): Promise<LocalFile[]> {
    const files = [];
    for (const file of stored) files.push({ name: file.name, path: await this.folder.fetchUpload(file) });
    return files;
  }
}
