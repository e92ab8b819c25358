import { type Algorithm, type Metrics, Model, Predictions, type Row, type Task } from '#contract';
import { type ListPage, listPageOf, operation } from '../call.js';
import type { Versioned } from '../refs.js';
import { fieldsOf } from '../selection.js';

export interface ModelEntry extends Versioned {
  algorithm: Algorithm;
  task: Task;
  target: string | null;
  promoted: boolean;
  createdAt: string;
  dataset: Versioned | null;
  metrics: { test: Pick<Metrics, 'accuracy' | 'areaUnderRoc' | 'r2' | 'rmse'> | null };
}

export type ModelWithDataset = Model & { dataset: Versioned | null };

const DATASET = 'dataset { id name version }';

export const listModels = operation<{ name?: string }, { page: ListPage<ModelEntry> }>(
  `query Models($name: String, $after: String) {
    page: models(name: $name, first: 100, after: $after) ${listPageOf(
      `id name version algorithm task target promoted createdAt ${DATASET} metrics { test { accuracy areaUnderRoc r2 rmse } }`,
    )}
  }`,
);

export const getModel = operation<{ ref: string }, { model: ModelWithDataset }>(
  `query Model($ref: String!) { model(ref: $ref) { ${fieldsOf(Model)} ${DATASET} } }`,
);

export const predict = operation<{ model: string; rows: Row[]; explain: boolean }, { predict: Predictions }>(
  `query Predict($model: String!, $rows: [Row!]!, $explain: Boolean) {
    predict(model: $model, rows: $rows, explain: $explain) { ${fieldsOf(Predictions)} }
  }`,
);

export const promoteModel = operation<{ ref: string }, unknown>(
  'mutation PromoteModel($ref: String!) { promoteModel(ref: $ref) { id promoted } }',
);

export const deleteModel = operation<{ ref: string }, unknown>(
  'mutation DeleteModel($ref: String!) { deleteModel(ref: $ref) }',
);
