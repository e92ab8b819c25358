import type { Column, ColumnType } from '#contract';
import { STORED_TYPE } from '#tables';

/**
 * What Assay notes in a workbook that it exports, since cells alone do not tell the text "12" from a number too long
 * for a sheet. It holds only while the sheet has this checksum.
 */
export interface ExportNote {
  checksum: number;
  rowCount: number;
  /** Each column's SQL type. */
  types: string[];
}

export const EXPORT_NOTE_ELEMENT = 'exportedTable';
const NAMESPACE = 'urn:assay:export:1';

export const exportNoteXml = ({ checksum, rowCount, types }: ExportNote): string =>
  `<ext uri="${NAMESPACE}" xmlns:assay="${NAMESPACE}"><assay:${EXPORT_NOTE_ELEMENT} checksum="${checksum}" rowCount="${rowCount}" types="${types.join(';')}"/></ext>`;

export function parseExportNote({
  checksum,
  rowCount,
  types = '',
}: Partial<Record<string, string>>): ExportNote | undefined {
  const note = { checksum: Number(checksum), rowCount: Number(rowCount), types: types.split(';') };
  return Number.isSafeInteger(note.rowCount) && note.types.every(columnTypeOf) ? note : undefined;
}

/** Undefined unless it is a type in which columns are stored, which also makes it safe to use in SQL. */
export function columnTypeOf(sqlType: string): Omit<Column, 'name'> | undefined {
  const scalar = sqlType.replace(/\[]$/, '');
  const type = /^DECIMAL\(\d\d?, ?\d\d?\)$/.test(scalar)
    ? 'DECIMAL'
    : (Object.entries(STORED_TYPE).find(([, stored]) => stored === scalar)?.[0] as
        Exclude<ColumnType, 'LIST'> | undefined);
  return type && (scalar === sqlType ? { type } : { type: 'LIST', elementType: type });
}
