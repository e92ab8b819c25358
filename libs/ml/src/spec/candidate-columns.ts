import { AssayError, type Column, findColumn, type LeftOutColumn, quote, type TrainSpec } from '#contract';

export interface CandidateColumns {
  columns: Column[];
  leftOut: LeftOutColumn[];
}

/** The columns that may become features, as far as the schema shows. */
export function candidateColumns(spec: TrainSpec, columns: readonly Column[]): CandidateColumns {
  const excluded = new Set(spec.exclude?.map((name) => findColumn(columns, name, 'exclude').name));
  const available = spec.features
    ? [...new Set(spec.features)].map((name) => namedFeature(spec, columns, name))
    : columns.filter(({ name }) => name !== spec.target);
  const wanted = available.filter(({ name }) => !excluded.has(name));
  const leftOut = wanted
    .filter(({ type }) => type === 'LIST')
    .map(({ name }): LeftOutColumn => {
      return { column: name, reason: 'UNSUPPORTED_TYPE', message: `${quote(name)} holds lists.` };
    });
  const usable = wanted.filter(({ type }) => type !== 'LIST');
  if (usable.length === 0) {
    throw new AssayError(
      'NO_FEATURES',
      'No column is left to learn from, besides the target, lists and those in exclude. ' +
        'Exclude fewer columns, or use a dataset with more.',
    );
  }
  return { columns: usable, leftOut };
}

function namedFeature(spec: TrainSpec, columns: readonly Column[], name: string): Column {
  const column = findColumn(columns, name, 'features');
  if (name === spec.target) {
    throw new AssayError(
      'INVALID_REQUEST',
      `features: ${quote(name)} is the target. Remove it from features.`,
    );
  }
  if (column.type === 'LIST') {
    throw new AssayError(
      'WRONG_COLUMN_TYPE',
      `features: ${quote(name)} is a LIST, which a model cannot learn from. Remove it from features.`,
    );
  }
  return column;
}
