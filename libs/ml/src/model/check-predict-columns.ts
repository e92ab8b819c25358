import { AssayError, type Column, type ColumnType, isNumeric, nearest, quote, quoteAll } from '#contract';

/** Rejects a dataset whose schema shows that the model cannot score it. */
export function checkPredictColumns(modelInputs: readonly Column[], columns: readonly Column[]): void {
  const types = new Map(columns.map(({ name, type }) => [name, type]));
  const needed = modelInputs.map(({ name }) => name);
  if (needed.some((name) => !types.has(name))) throw missingColumns('The dataset', needed, [...types.keys()]);
  for (const { name, type } of modelInputs) {
    const given = types.get(name) ?? type;
    if (accepts(type, given)) continue;
    throw new AssayError(
      'WRONG_COLUMN_TYPE',
      `The column ${quote(name)} is ${given}, but the model learned it as ${type}. Convert it to ${type}.`,
    );
  }
}

export function missingColumns(
  subject: string,
  needed: readonly string[],
  given: readonly string[],
): AssayError {
  const [neededSet, givenSet] = [new Set(needed), new Set(given)];
  const absent = needed.filter((name) => !givenSet.has(name));
  const misspelled = nearest(
    absent[0],
    given.filter((name) => !neededSet.has(name)),
  );
  const hint = misspelled === undefined ? '' : ` Is ${quote(misspelled)} meant to be ${quote(absent[0])}?`;
  return new AssayError(
    'MISSING_COLUMN',
    `${subject} lacks ${quoteAll(absent, absent.length)}, which the model needs. ` +
      `Give every feature, with null where the value is unknown.${hint}`,
  );
}

/** STRING is accepted here and parsed later, value by value, since an all-null column arrives as STRING. */
function accepts(learned: ColumnType, given: ColumnType): boolean {
  if (given === 'LIST') return false;
  return learned === 'STRING' || given === 'STRING' || unitOf(learned) === unitOf(given);
}

function unitOf(type: ColumnType): string {
  if (isNumeric(type) || type === 'BOOLEAN') return 'number';
  return type === 'TIME' ? 'seconds' : 'days';
}
