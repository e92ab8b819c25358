import type { JobKind } from '#contract';
import { type ListPage, listPageOf, operation } from '../call.js';
import type { Versioned } from '../refs.js';

export interface Relative extends Versioned {
  job: { kind: JobKind } | null;
}

export interface DatasetRelatives {
  reading: { files: { name: string | null }[] } | null;
  parents: Relative[];
  parentModels: Relative[];
  children: ListPage<Relative>;
  models: ListPage<Relative>;
}

export interface ModelRelatives {
  dataset: Relative | null;
  predictions: ListPage<Relative>;
}

const RELATIVE = 'id name version job { kind }';

export const getDatasetRelatives = operation<{ ref: string }, { dataset: DatasetRelatives }>(
  `query DatasetLineage($ref: String!) { dataset(ref: $ref) {
    reading { files { name } } parents { ${RELATIVE} } parentModels { ${RELATIVE} }
    children(first: 100) ${listPageOf(RELATIVE)} models(first: 100) ${listPageOf(RELATIVE)}
  } }`,
);

export const getModelRelatives = operation<{ ref: string }, { model: ModelRelatives }>(
  `query ModelLineage($ref: String!) { model(ref: $ref) {
    dataset { ${RELATIVE} } predictions(first: 100) ${listPageOf(RELATIVE)}
  } }`,
);
