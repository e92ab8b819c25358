import { builtInFormat } from '../workbook/number-formats.js';

// A workbook stream is a series of records, each after its type and length.
const HEADER_BYTES = 4;
const BEGIN_OF_SHEET = [0x009, 0x209, 0x409, 0x809];
const [END_OF_SHEET, CELL_STYLE, NUMBER_FORMAT] = [0x0a, 0xe0, 0x41e];
/** Formula, shared string, number, label, boolean and packed number. */
const CELLS = [0x06, 0xfd, 0x203, 0x204, 0x205, 0x27e];
/** Several packed numbers, of 6 bytes each. */
const CELL_RUN = 0xbd;
const COMMON_FORMAT_IDS: Partial<Record<string, number>> = { DATE: 14, TIME: 21, DATE_TIME: 22, ELAPSED: 46 };

function forEachRecord(records: Buffer, visit: (type: number, start: number) => void): void {
  for (let at = 0; at + HEADER_BYTES <= records.length; at += HEADER_BYTES + records.readUInt16LE(at + 2))
    visit(records.readUInt16LE(at), at + HEADER_BYTES);
}

/** The library reads a workbook that is cut short as far as it goes. A whole one ends each sheet that it begins. */
export function isComplete(records: Buffer): boolean {
  let depth = 0;
  forEachRecord(
    records,
    (type) => (depth += Number(BEGIN_OF_SHEET.includes(type)) - Number(type === END_OF_SHEET)),
  );
  return depth <= 0;
}

export function countCells(records: Buffer): number {
  let count = 0;
  forEachRecord(records, (type, start) => {
    count += type === CELL_RUN ? records.readUInt16LE(start - 2) / 6 : Number(CELLS.includes(type));
  });
  return count;
}

/** The library lacks the built-in East Asian and Thai date formats, and would give such dates as serial numbers. */
export function replaceLocalDateFormats(records: Buffer): void {
  const defined = new Set<number>();
  forEachRecord(records, (type, start) => {
    if (type === NUMBER_FORMAT) defined.add(records.readUInt16LE(start));
    if (type !== CELL_STYLE) return;
    const id = records.readUInt16LE(start + 2);
    const common = COMMON_FORMAT_IDS[builtInFormat(id).kind];
    if (common && !defined.has(id)) records.writeUInt16LE(common, start + 2);
  });
}
