import { SHEET_LIMITS } from '#contract';
import { rowCountOf } from '#manifest';
import type { LocalTable, Session } from '#tables';
import { cellName } from '../../read/sources/workbook/sheet.js';
import { streamColumns } from '../stream-columns.js';
import { cellTooLongError, type ColumnPlan } from './column-plans.js';
import { SHEET_END, sheetStart, type Style, styleIndex } from './package-parts.js';

const CHUNK_LENGTH = 2 ** 18;
const ENTITIES: Partial<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
/** Markup, what XML cannot hold, and an underscore that would start one of Excel's escapes. */
// eslint-disable-next-line no-control-regex
const ESCAPED = /[&<>\r\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[\da-fA-F]{4})/g;
const NOT_FINITE: Partial<Record<string, string>> = {
  nan: 'NaN',
  '-nan': 'NaN',
  inf: 'Infinity',
  '-inf': '-Infinity',
};

type CellWriter = (line: number, text: string) => string;

const escape = (text: string): string =>
  text.replace(
    ESCAPED,
    (char) => ENTITIES[char] ?? `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );

export async function* sheetXml(
  session: Session,
  table: LocalTable,
  plans: readonly ColumnPlan[],
): AsyncGenerator<Buffer> {
  const names = table.columns.map(({ name }) => name);
  const writers = plans.map(({ style }, column) => cellWriter(style, column, names[column]));
  const lastCell = cellName({ line: rowCountOf(table) + 1, column: plans.length - 1 });
  const header = names.map((name, column) => cellWriter('TEXT', column, name)(1, name));
  let xml = `${sheetStart(
    plans.map(({ style }) => style),
    lastCell,
  )}<row r="1">${header.join('')}</row>`;
  let line = 1;
  for await (const chunk of streamColumns(
    session,
    table,
    plans.map(({ sql }) => sql),
  )) {
    const vectors = plans.map((_, column) => chunk.getColumnVector(column));
    for (let row = 0, rowCount = chunk.rowCount; row < rowCount; row++) {
      xml += `<row r="${++line}">`;
      for (let column = 0; column < vectors.length; column++) {
        const text = vectors[column].getItem(row) as string | null;
        if (text !== null) xml += writers[column](line, text);
      }
      xml += '</row>';
      if (xml.length < CHUNK_LENGTH) continue;
      yield Buffer.from(xml);
      xml = '';
    }
  }
  yield Buffer.from(xml + SHEET_END);
}

function cellWriter(style: Style, column: number, name: string): CellWriter {
  const letters = cellName({ line: 1, column }).slice(0, -1);
  const [ownStyle, textStyle] = [styleIndex(style), styleIndex('TEXT')];
  // A string cell is never a formula, and its text format keeps it so when it is edited.
  const asText: CellWriter = (line, text) => {
    if (text.length > SHEET_LIMITS.cellLength) throw cellTooLongError(name);
    return `<c r="${letters}${line}" s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${escape(text)}</t></is></c>`;
  };
  if (style === 'TEXT') return asText;
  const attributes = style === 'BOOLEAN' ? ' t="b"' : ownStyle === 0 ? '' : ` s="${ownStyle}"`;
  return (line, text) => {
    const word = text.length <= 4 ? NOT_FINITE[text] : undefined;
    return word ? asText(line, word) : `<c r="${letters}${line}"${attributes}><v>${text}</v></c>`;
  };
}
