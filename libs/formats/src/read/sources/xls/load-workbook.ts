import { readFile, stat } from 'node:fs/promises';
import { CFB, read, set_cptable, type WorkBook } from '@e965/xlsx';
import iconv from 'iconv-lite';
import { AssayError } from '#contract';
import { damagedError } from '../../common/archive-errors.js';
import { theFile, tooLargeForMemoryError } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import { countCells, isComplete, replaceLocalDateFormats } from './records.js';

interface CompoundFiles {
  read(bytes: Buffer, options: { type: 'buffer' }): unknown;
  find(file: unknown, name: string): { content: Uint8Array; size: number } | null;
}

/** As measured: the library makes an object of every cell, and several copies of the file. */
const MEMORY_BYTES = { perCell: 700, perFileByte: 8 };
const UTF16 = 1200;

// Workbooks from before Excel 97 keep their text in a code page.
const encodingOf = (codePage: number): string =>
  ({ [UTF16]: 'utf-16le', 10_000: 'macintosh', 65_001: 'utf-8' })[codePage] ??
  (iconv.encodingExists(`cp${codePage}`) ? `cp${codePage}` : 'cp1252');
set_cptable({
  utils: {
    decode: (codePage: number, bytes: Uint8Array | number[] | string): string =>
      iconv.decode(
        typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : Buffer.from(bytes),
        encodingOf(codePage),
        { stripBOM: false },
      ),
    encode: (codePage: number, text: string): Buffer => iconv.encode(text, encodingOf(codePage)),
  },
});

/** The format cannot be streamed, so the whole workbook is read into memory. */
export async function loadWorkbook({ file, session }: FileContext): Promise<WorkBook> {
  const { size } = await stat(file.path);
  const checkMemory = (cells: number): void => {
    if (size * MEMORY_BYTES.perFileByte + cells * MEMORY_BYTES.perCell > session.options.memoryBytes)
      throw tooLargeForMemoryError(file, 'is an .xls workbook that is', 'Save it as .xlsx or CSV');
  };
  checkMemory(0);
  const bytes = await readFile(file.path);
  try {
    const records = workbookStream(bytes);
    if (!isComplete(records)) throw new Error('cut short');
    checkMemory(countCells(records));
    replaceLocalDateFormats(records);
    const skipped = { cellText: false, cellFormula: false, cellHTML: false };
    return read(records, { type: 'buffer', dense: true, cellNF: true, ...skipped });
  } catch (cause) {
    if (cause instanceof AssayError) throw cause;
    if (!/password|encrypt/i.test(String(cause))) throw damagedError(file, 'an Excel workbook (.xls)', cause);
    const message = `${theFile(file)} is a password-protected workbook, which cannot be read. Remove the password and save it again.`;
    throw new AssayError('UNSUPPORTED_FILE', message, { cause });
  }
}

function workbookStream(bytes: Buffer): Buffer {
  if (bytes[0] === 0x09) return bytes;
  const files = CFB as CompoundFiles;
  const compound = files.read(bytes, { type: 'buffer' });
  const stream = files.find(compound, '/Workbook') ?? files.find(compound, '/Book');
  if (!stream || stream.content.length < stream.size) throw new Error('no whole workbook stream');
  return Buffer.from(stream.content);
}
