import type { LocalTable } from '#compute';
import type { WorkFolder } from '../compute/work-folder.js';
import type { DatasetsService } from '../datasets/datasets.service.js';
import type { StoredTable } from '../storage/stored-table.js';
import type { StoredFile } from '../storage/stored-upload.js';
import type { ResolvedInputs } from './resolved-inputs.js';
import type { LocalFile, TableSource } from './step-work.js';

/** Puts a stored table where an engine can read it. */
export interface TableFetcher {
  fetchTable(stored: StoredTable): Promise<LocalTable>;
}

/** Fetches the data of resolved inputs, on demand. */
export class InputFiles implements TableSource {
  constructor(
    private readonly inputs: ResolvedInputs,
    private readonly datasets: DatasetsService,
    private readonly folder: WorkFolder,
    private readonly tables: TableFetcher = folder,
  ) {}

  async table(ref: string): Promise<LocalTable> {
    return this.tables.fetchTable(await this.datasets.tableOf(this.inputs.dataset(ref)));
  }

  /** A table of one of the dataset's parts. */
  async part(ref: string, index: number): Promise<LocalTable> {
    const { columns, parts } = await this.datasets.tableOf(this.inputs.dataset(ref));
    return this.tables.fetchTable({ columns, parts: [parts[index]] });
  }

  codeBook(ref: string): Promise<LocalFile[]> {
    return this.uploaded(this.inputs.uploadedFiles(this.inputs.dataset(ref).uploadIds));
  }

  async uploaded(stored: readonly StoredFile[]): Promise<LocalFile[]> {
    const files = [];
    for (const file of stored) files.push({ name: file.name, path: await this.folder.fetchUpload(file) });
    return files;
  }
}
