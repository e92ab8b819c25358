/** A subquery of numbers. Each column is one literal, which plans far faster than VALUES. */
export function parameterTable(
  types: Record<string, string>,
  rows: readonly (readonly (number | bigint)[])[],
): string {
  const columns = Object.entries(types).map(
    ([name, type], at) => `unnest(CAST('[${rows.map((row) => row[at]).join(',')}]' AS ${type}[])) AS ${name}`,
  );
  return `(SELECT ${columns.join(', ')})`;
}
