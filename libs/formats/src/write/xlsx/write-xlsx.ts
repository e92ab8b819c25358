import { createWriteStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { crc32 } from 'node:zlib';
import { ZipFile } from 'yazl';
import { checkFitsSheet } from '#contract';
import { rowCountOf } from '#manifest';
import { fieldsOf, type LocalTable, scan, type Session } from '#tables';
import { exportNoteXml } from '../../read/sources/xlsx/export-note.js';
import { planColumns } from './column-plans.js';
import { FIXED_PARTS, SHEET_PART, WORKBOOK_PART, workbookXml } from './package-parts.js';
import { sheetXml } from './sheet-xml.js';

/** Higher levels take several times as long, for a file a fifth smaller. */
const COMPRESSION = { compressionLevel: 2 };

/** Writes a workbook of one sheet. Its rows are streamed into the archive. */
export async function writeXlsx(session: Session, table: LocalTable, path: string): Promise<void> {
  const rowCount = rowCountOf(table);
  checkFitsSheet(rowCount, table.columns.length);
  const plans = await planColumns(session, table);
  const types = (await fieldsOf(session, scan(table))).map(({ type }) => type.toString());
  const zip = new ZipFile();

  async function* sheet(): AsyncGenerator<Buffer> {
    let checksum = 0;
    for await (const chunk of sheetXml(session, table, plans)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    zip.addBuffer(Buffer.from(workbookXml(exportNoteXml({ checksum, rowCount, types }))), WORKBOOK_PART);
    zip.end();
  }

  for (const [name, xml] of Object.entries(FIXED_PARTS)) zip.addBuffer(Buffer.from(xml), name);
  const output = zip.outputStream as Readable;
  const rows = Readable.from(sheet(), { objectMode: false });
  // The library does not pass errors on to its output.
  for (const source of [rows, zip]) source.on('error', (error: Error) => output.destroy(error));
  zip.addReadStream(rows, SHEET_PART, COMPRESSION);
  try {
    await pipeline(output, createWriteStream(path));
  } finally {
    rows.destroy();
  }
}
