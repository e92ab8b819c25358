const TOKENS = /--.*|\/\*[\s\S]*?\*\/|'(?:[^']|'')*'|"(?:[^"]|"")*"|[\p{L}\p{N}_$]+|[(),]/gu;

const BEFORE_A_TABLE = /^(from|join|pivot|unpivot|table|summarize|describe)$/i;
const AFTER_THE_TABLES =
  /^(select|where|group|having|window|qualify|order|limit|union|intersect|except|values)$/i;

/** The names in a query's table positions. A column that shares a dataset's name is not among them. */
export function tablesInSql(sql: string): string[] {
  const names = new Set<string>();
  // For each open bracket, whether its FROM clause is being read.
  const isInFrom = [false];
  let expectsTable = false;
  for (const [token] of sql.matchAll(TOKENS)) {
    if (token.startsWith('--') || token.startsWith('/*')) continue;
    const depth = isInFrom.length - 1;
    if (token === '(') {
      isInFrom.push(expectsTable);
      continue;
    }
    if (token === ')' && depth > 0) isInFrom.pop();
    else if (BEFORE_A_TABLE.test(token)) isInFrom[depth] = true;
    else if (AFTER_THE_TABLES.test(token)) isInFrom[depth] = false;
    else if (expectsTable && !/^[',)]/.test(token))
      names.add(token.startsWith('"') ? token.slice(1, -1).replaceAll('""', '"') : token);
    expectsTable = BEFORE_A_TABLE.test(token) || (token === ',' && isInFrom[depth]);
  }
  return [...names];
}
