import {
  type Column,
  Correlations,
  Dataset,
  DatasetStorage,
  Profile,
  RejectedRowPage,
  type Row,
  type RowPage,
  type StepInput,
  type TableResult,
} from '#contract';
import { type ListPage, listPageOf, operation } from '../call.js';
import type { Versioned } from '../refs.js';
import { fieldsOf } from '../selection.js';

export interface DatasetEntry extends Versioned {
  rowCount: number;
  createdAt: string;
  columns: Column[];
}

export interface RowsRequest {
  ref: string;
  limit: number;
  columns?: string[];
  filter?: string;
  sort?: { column: string; descending: boolean }[];
  after?: string;
}

const COLUMNS = 'columns { name type elementType }';

export const listDatasets = operation<{ name?: string }, { page: ListPage<DatasetEntry> }>(
  `query Datasets($name: String, $after: String) {
    page: datasets(name: $name, first: 100, after: $after) ${listPageOf(`id name version rowCount createdAt ${COLUMNS}`)}
  }`,
);

export const getDataset = operation<{ ref: string }, { dataset: Dataset }>(
  `query Dataset($ref: String!) { dataset(ref: $ref) { ${fieldsOf(Dataset)} } }`,
);

export const getStorage = operation<{ ref: string }, { dataset: { storage: DatasetStorage } }>(
  `query Storage($ref: String!) { dataset(ref: $ref) { storage { ${fieldsOf(DatasetStorage)} } } }`,
);

export const getProfile = operation<{ ref: string }, { dataset: { profile: Profile | null } }>(
  `query Profile($ref: String!) { dataset(ref: $ref) { profile(wait: 20) {
    ${fieldsOf(Profile.omit({ correlations: true }))}
    correlations {
      ${fieldsOf(Correlations.pick({ columns: true }))} pearson: matrix(method: PEARSON) spearman: matrix(method: SPEARMAN)
    }
  } } }`,
);

export const getRows = operation<RowsRequest, { dataset: { rows: RowPage } }>(
  `query Rows($ref: String!, $limit: Int!, $columns: [String!], $filter: String, $sort: [SortKey!], $after: String) {
    dataset(ref: $ref) {
      rows(limit: $limit, columns: $columns, filter: $filter, sort: $sort, after: $after) { ${COLUMNS} rows next }
    }
  }`,
);

export const countRows = operation<
  { ref: string; filter: string },
  { dataset: { aggregate: { rows: Row[] } } }
>(
  `query CountRows($ref: String!, $filter: String!) {
    dataset(ref: $ref) { aggregate(filter: $filter, metrics: [{ fn: COUNT, as: "count" }]) { rows } }
  }`,
);

export const getRejectedRows = operation<
  { ref: string; after?: string },
  { dataset: { rejected: RejectedRowPage } }
>(
  `query RejectedRows($ref: String!, $after: String) {
    dataset(ref: $ref) { rejected(limit: 50, after: $after) { ${fieldsOf(RejectedRowPage)} } }
  }`,
);

export const previewSteps = operation<
  { ref: string; steps: StepInput[]; limit: number },
  { dataset: { preview: Omit<TableResult, 'steps'> } }
>(
  `query PreviewSteps($ref: String!, $steps: [Step!]!, $limit: Int!) {
    dataset(ref: $ref) { preview(steps: $steps, limit: $limit) { ${COLUMNS} rows rowCount } }
  }`,
);

export const deleteDataset = operation<{ ref: string }, unknown>(
  'mutation DeleteDataset($ref: String!) { deleteDataset(ref: $ref) }',
);
