const NAME = String.raw`"(?:[^"]|"")+"|\x60[^\x60]+\x60|[\p{L}_][\p{L}\p{N}_$]*`;
const ALIAS = String.raw`(?:\s+(?:as\s+)?(?:${NAME}))?`;
// A look-ahead, since what was taken for an alias may be the next JOIN.
const SOURCES = new RegExp(
  String.raw`\b(?:from|join|pivot|unpivot|summarize|describe)\s+(?=((?:(?:${NAME})${ALIAS}\s*,\s*)*(?:${NAME})))`,
  'giu',
);
const SOURCE = new RegExp(`(${NAME})${ALIAS}`, 'giu');
const SKIPPED = /("(?:[^"]|"")*"|`[^`]*`)|'(?:[^']|'')*'|--.*|\/\*[^]*?\*\//g;

/** The names in a query's table positions. There may be false matches: callers keep only the names of datasets. */
export function tableNamesIn(sql: string): string[] {
  const code = sql.replace(SKIPPED, (_text, quotedName: string | undefined) => quotedName ?? ' ');
  const names = [...code.matchAll(SOURCES)].flatMap(([, list]) =>
    [...list.matchAll(SOURCE)].map(([, name]) => name),
  );
  return [
    ...new Set(names.map((name) => (/^["`]/.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name))),
  ];
}
