import { open } from 'node:fs/promises';
import { literal } from '#tables';
import { hasOnlyFirstCell, isBlank } from '../../grid/cells.js';
import type { Layout } from '../../grid/layout.js';
import { fieldName, readCsvSql, USUAL_LINE_BYTES } from '../../grid/normalized-copy.js';
import type { FileContext, Source } from '../../common/source.js';
import type { Dialect } from './dialect.js';
import { hasTextMark, hasTextMarkSql, verbatimColumns } from './text-marks.js';
import { type CsvRecord, Tokenizer } from './tokenizer.js';

const TAIL_BYTES = 2 ** 18;
const MAX_FIELDS_CHECKED_FOR_BLANK = 100;

/** Whether DuckDB would read the start and the end of the file just as it reads a normalized copy. */
export async function looksWellFormed(
  sample: readonly CsvRecord[],
  layout: Layout,
  dialect: Dialect,
  context: FileContext,
): Promise<boolean> {
  const { options, file } = context;
  const isRow = (record: CsvRecord): boolean =>
    record.fields.length === layout.names.length &&
    record.line <= layout.lastSampledLine &&
    !(record.quoting ?? record.isUnwrapped) &&
    !isBlank(record) &&
    !record.fields.some(hasTextMark);
  const needsLineNumbers = options.columnTypes?.some(({ type }) => type !== 'STRING');
  const isPlainDialect =
    dialect.delimiter?.length === 1 &&
    dialect.delimiter !== ' ' &&
    !dialect.isPadded &&
    !dialect.backslashEscapes;
  if (needsLineNumbers || options.skipFooter || !isPlainDialect || layout.names.length < 2) return false;
  if (layout.dataLine !== (layout.header ? 2 : 1) || !sample.every(isRow)) return false;
  if (verbatimColumns(sample, layout).size > 0) return false;
  const last = new Tokenizer(dialect, Infinity).push(await readLastLine(file.path), true).at(0);
  return last !== undefined && !hasOnlyFirstCell(last);
}

/** Has DuckDB read the original file. A malformed row further in makes the query fail, so nothing is misread. */
export function readDirectly(
  sample: readonly CsvRecord[],
  layout: Layout,
  dialect: Dialect,
  { file, limits }: FileContext,
): Pick<Source, 'relation' | 'columns'> {
  const fields = layout.names.map((_name, index) => fieldName(index));
  const quote = literal(dialect.quote ?? '');
  // DuckDB drops one extra field at the end of a row if it is empty, which would hide an unquoted delimiter.
  // A spare column reveals it, but cannot be used with quoted line breaks. Programs that write those quote
  // properly.
  const hasSpare = !sample.some(({ text }) => /[\r\n]/.test(text));
  const settings = `header = ${Boolean(layout.header)}, delim = ${literal(dialect.delimiter ?? '')}, quote = ${quote}, escape = ${quote},
    null_padding = ${hasSpare}, nullstr = '\n', allow_quoted_nulls = false`;
  const csv = readCsvSql(
    file.path,
    hasSpare ? [...fields, 'spare'] : fields,
    settings,
    Math.min(USUAL_LINE_BYTES, limits.lineBytes),
  );
  const labels = layout.header?.fields.map(literal);
  const texts = fields.filter((_field, column) => layout.shape[column] === 'TEXT');
  const irregularities = [
    `CASE WHEN c0 < '!' AND c1 < '!' THEN trim(concat(${fields.slice(0, MAX_FIELDS_CHECKED_FOR_BLANK).join(', ')})) = '' END`,
    ...(labels ? [`c1 = ${labels[1]} AND suffix(c0, ${labels[0]})`] : []),
    ...texts.map(hasTextMarkSql),
    // Two stray quotes make one value of the rows between them.
    ...(hasSpare
      ? texts.map(
          (text) =>
            `CASE WHEN contains(${text}, '\n') THEN contains(${text}, ${literal(dialect.delimiter ?? '')}) END`,
        )
      : []),
    ...(hasSpare ? ['spare IS NOT NULL', `${fields.at(-1)} IS NULL`] : []),
  ];
  return {
    relation: `(SELECT * FROM ${csv} WHERE CASE WHEN ${irregularities.join(' OR ')} THEN error('irregular row') ELSE true END)`,
    columns: layout.names.map((name, index) => ({
      name,
      sql: `nullif(${fields[index]}, '')`,
      holds: 'TEXT',
    })),
  };
}

async function readLastLine(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const length = Math.min(size, TAIL_BYTES);
    const { buffer } = await file.read(Buffer.alloc(length), 0, length, size - length);
    return (
      buffer
        .toString()
        .trimEnd()
        .split(/[\r\n]/)
        .at(-1) ?? ''
    );
  } finally {
    await file.close();
  }
}
