// The words that DuckDB does not take as a bare column name, or reads as something else.
const RESERVED = new Set(
  `all analyse analyze and anti any array as asc asof asymmetric at authorization binary both by case cast check collate
  collation column concurrently constraint create cross default deferrable desc describe distinct do else end except false
  fetch for foreign freeze from full glob grant group having ilike in initially inner intersect into is isnull join lambda
  lateral leading left like limit natural not notnull null offset on only or order outer overlaps pivot pivot_longer
  pivot_wider placing positional primary qualify references returning right select semi show similar some summarize
  symmetric table tablesample then to trailing true union unique unpack unpivot using variadic verbose when where window
  with`.split(/\s+/),
);

export function sqlName(name: string): string {
  const isPlain = /^[a-z_]\w*$/i.test(name) && !RESERVED.has(name.toLowerCase());
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

export const sqlText = (text: string): string => `'${text.replaceAll("'", "''")}'`;

export const isNumeral = (text: string): boolean => /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text);
