import { stat } from 'node:fs/promises';
import { readBytes } from '../common/read-bytes.js';
import { detectBom, detectWideEncodingWithoutBom } from '../encoding/index.js';
import { noRowsError } from '../common/errors.js';
import { damagedError, type NamedPath } from './archive-errors.js';
import * as unsupported from './unsupported-formats.js';
import { entryBytes, listZip, type ZipEntry } from './zip.js';

export type DetectedFormat =
  | { kind: 'TEXT' | 'PARQUET' }
  | { kind: 'GZIP' }
  | { kind: 'ZIP' | 'XLSX'; entries: ZipEntry[] }
  | { kind: 'UNSUPPORTED'; format: unsupported.UnsupportedFormat };

const HEAD_BYTES = 65_536;
const TAIL_BYTES = 256;
const ZIP_STARTS = ['504b0304', '504b0506', '504b0708'];
const COMPOUND_FILE_START = 'd0cf11e0a1b11ae1';
/** Tab, line ends, form feed, Ctrl-Z, escape and the ASCII separators. */
const TEXT_CONTROLS = new Set([9, 10, 11, 12, 13, 26, 27, 28, 29, 30, 31]);

const asUnsupported = (format: unsupported.UnsupportedFormat): DetectedFormat => ({
  kind: 'UNSUPPORTED',
  format,
});

/** Detects a file's format from its content alone. */
export async function detectFormat(file: NamedPath): Promise<DetectedFormat> {
  const { size } = await stat(file.path);
  const head = await readBytes(file.path, 0, HEAD_BYTES);
  const bom = detectBom(head);
  if (size === (bom?.bomBytes ?? 0)) throw noRowsError(file);
  const tail = await readBytes(file.path, Math.max(0, size - TAIL_BYTES), TAIL_BYTES);
  const [start, text] = [head.toString('hex', 0, 8), head.toString('latin1')];

  if (start.startsWith('1f8b')) return { kind: 'GZIP' };
  if (ZIP_STARTS.includes(start.slice(0, 8))) return detectZipFormat(file);
  if (start === COMPOUND_FILE_START) return asUnsupported(await detectCompoundFile(file.path, head));
  if (text.startsWith('PAR1')) {
    if (endsLikeParquet(tail, size)) return { kind: 'PARQUET' };
    if (text[4] === '\x15' || looksBinary(head)) throw damagedError(file, 'a Parquet file');
  }
  const bySignature = unsupported.SIGNATURES.find(([pattern]) => pattern.test(text));
  if (bySignature) return asUnsupported(bySignature[1]);
  if (!bom && looksBinary(head)) {
    const byWeakSignature = unsupported.WEAK_SIGNATURES.find(([pattern]) => pattern.test(text));
    if (!detectWideEncodingWithoutBom(head)) return asUnsupported(byWeakSignature?.[1] ?? unsupported.BINARY);
  }
  const markup = detectMarkup(text.slice(bom?.bomBytes), tail.toString('latin1'));
  return markup ? asUnsupported(markup) : { kind: 'TEXT' };
}

function endsLikeParquet(tail: Buffer, size: number): boolean {
  if (size < 12 || tail.toString('latin1', tail.length - 4) !== 'PAR1') return false;
  // Any four characters of text, read as the footer's length, exceed this.
  return tail.readUInt32LE(tail.length - 8) <= Math.min(size - 12, 0x08ffffff);
}

function looksBinary(head: Buffer): boolean {
  const counts = new Array<number>(32).fill(0);
  for (const byte of head) if (byte < 32 && !TEXT_CONTROLS.has(byte)) counts[byte]++;
  const [nuls, ...controls] = counts;
  // One control code may be the separator, as Ctrl-A is in Hive's files.
  const others = controls.reduce((sum, count) => sum + count) - Math.max(...controls);
  return nuls > Math.max(2, head.length * 0.3) || others > Math.max(2, head.length * 0.01);
}

/** A header such as `<DATE>,<OPEN>` or `<b>Name</b>,Age` is not markup. */
function detectMarkup(wideHead: string, wideTail: string): unsupported.UnsupportedFormat | undefined {
  const [head, tail] = [wideHead, wideTail].map((text) => text.replaceAll('\0', '').trim());
  const isMarkup =
    /^<(\?xml\s|!doctype\s|!--[^]*?-->\s*<|html(\s[^<>]*)?>\s*<)/i.test(head) ||
    (/^<[a-z][^<>]*>\s*<[a-z!]/i.test(head) && /<\/[\w:.-]+>$/.test(tail));
  if (!isMarkup) return undefined;
  return /<(!doctype html|html|body)[\s>]|^<(table|div|meta|style)[\s>]/i.test(head)
    ? unsupported.HTML
    : unsupported.XML;
}

/** Legacy Office files and encrypted new ones are both OLE compound files. The stream names tell them apart. */
async function detectCompoundFile(path: string, head: Buffer): Promise<unsupported.UnsupportedFormat> {
  const sectorBytes = head[30] === 12 ? 4096 : 512;
  const firstSector = head.length >= 52 ? head.readUInt32LE(48) : 0;
  const directory = await readBytes(path, (firstSector + 1) * sectorBytes, HEAD_BYTES);
  const has = (name: string): boolean => directory.includes(name, 0, 'utf16le');
  if (has('EncryptedPackage') || has('EncryptionInfo')) return unsupported.ENCRYPTED_WORKBOOK;
  const isDocument = !has('Workbook') && (has('WordDocument') || has('PowerPoint Document'));
  return isDocument ? unsupported.LEGACY_DOCUMENT : unsupported.LEGACY_WORKBOOK;
}

async function detectZipFormat(file: NamedPath): Promise<DetectedFormat> {
  const entries = await listZip(file);
  const find = (pattern: RegExp): ZipEntry | undefined => entries.find(({ name }) => pattern.test(name));
  const known = unsupported.ZIP_FORMATS.find(([pattern]) => find(pattern));
  if (known) return asUnsupported(known[1]);
  if (
    find(/^\/?xl\/workbook\d*\.xml$/i) ||
    (find(/^\[Content_Types]\.xml$/i) && find(/workbook\d*\.xml$/i))
  ) {
    return { kind: 'XLSX', entries };
  }
  const mimetype = find(/^content\.xml$/) && find(/^mimetype$/);
  if (mimetype) {
    for await (const bytes of entryBytes(file, mimetype)) {
      return asUnsupported(
        bytes.includes('spreadsheet') ? unsupported.OPEN_SHEET : unsupported.OPEN_DOCUMENT,
      );
    }
  }
  return { kind: 'ZIP', entries };
}
