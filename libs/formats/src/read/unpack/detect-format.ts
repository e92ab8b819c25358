import { stat } from 'node:fs/promises';
import { readBytes } from '../common/read-bytes.js';
import { byteOrderMark, unmarkedWideEncoding } from '../encoding/index.js';
import { noRowsError } from '../common/errors.js';
import { damagedError, type NamedPath } from './archive-errors.js';
import * as foreign from './unsupported-formats.js';
import { entryBytes, listZip, type ZipEntry } from './zip.js';

export type Identity =
  | { kind: 'TEXT' | 'PARQUET' }
  | { kind: 'GZIP' }
  | { kind: 'ZIP' | 'XLSX'; entries: ZipEntry[] }
  | { kind: 'FOREIGN'; format: foreign.Foreign };

const HEAD_BYTES = 65_536;
const TAIL_BYTES = 256;
const ZIP_STARTS = ['504b0304', '504b0506', '504b0708'];
const COMPOUND_FILE_START = 'd0cf11e0a1b11ae1';
/** Tab, line ends, form feed, Ctrl-Z, escape and the ASCII separators. */
const TEXT_CONTROLS = new Set([9, 10, 11, 12, 13, 26, 27, 28, 29, 30, 31]);

const asForeign = (format: foreign.Foreign): Identity => ({ kind: 'FOREIGN', format });

/** What a file is, from its content alone. */
export async function identify(file: NamedPath): Promise<Identity> {
  const { size } = await stat(file.path);
  const head = await readBytes(file.path, 0, HEAD_BYTES);
  const mark = byteOrderMark(head);
  if (size === (mark?.bomBytes ?? 0)) throw noRowsError(file);
  const tail = await readBytes(file.path, Math.max(0, size - TAIL_BYTES), TAIL_BYTES);
  const [start, text] = [head.toString('hex', 0, 8), head.toString('latin1')];

  if (start.startsWith('1f8b')) return { kind: 'GZIP' };
  if (ZIP_STARTS.includes(start.slice(0, 8))) return identifyZip(file);
  if (start === COMPOUND_FILE_START) return asForeign(await identifyCompoundFile(file.path, head));
  if (text.startsWith('PAR1')) {
    if (endsLikeParquet(tail, size)) return { kind: 'PARQUET' };
    if (text[4] === '\x15' || looksBinary(head)) throw damagedError(file, 'a Parquet file');
  }
  const signed = foreign.SIGNATURES.find(([pattern]) => pattern.test(text));
  if (signed) return asForeign(signed[1]);
  if (!mark && looksBinary(head)) {
    const hinted = foreign.WEAK_SIGNATURES.find(([pattern]) => pattern.test(text));
    if (!unmarkedWideEncoding(head)) return asForeign(hinted?.[1] ?? foreign.BINARY);
  }
  const markup = identifyMarkup(text.slice(mark?.bomBytes), tail.toString('latin1'));
  return markup ? asForeign(markup) : { kind: 'TEXT' };
}

function endsLikeParquet(tail: Buffer, size: number): boolean {
  if (size < 12 || tail.toString('latin1', tail.length - 4) !== 'PAR1') return false;
  // Four characters of text, read as the footer's length, are more than this.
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
function identifyMarkup(wideHead: string, wideTail: string): foreign.Foreign | undefined {
  const [head, tail] = [wideHead, wideTail].map((text) => text.replaceAll('\0', '').trim());
  const isMarkup =
    /^<(\?xml\s|!doctype\s|!--[^]*?-->\s*<|html(\s[^<>]*)?>\s*<)/i.test(head) ||
    (/^<[a-z][^<>]*>\s*<[a-z!]/i.test(head) && /<\/[\w:.-]+>$/.test(tail));
  if (!isMarkup) return undefined;
  return /<(!doctype html|html|body)[\s>]|^<(table|div|meta|style)[\s>]/i.test(head)
    ? foreign.HTML
    : foreign.XML;
}

/** Old Office files and encrypted new ones share a container. The names in its directory tell them apart. */
async function identifyCompoundFile(path: string, head: Buffer): Promise<foreign.Foreign> {
  const sectorBytes = head[30] === 12 ? 4096 : 512;
  const firstSector = head.length >= 52 ? head.readUInt32LE(48) : 0;
  const directory = await readBytes(path, (firstSector + 1) * sectorBytes, HEAD_BYTES);
  const has = (name: string): boolean => directory.includes(name, 0, 'utf16le');
  if (has('EncryptedPackage') || has('EncryptionInfo')) return foreign.LOCKED_WORKBOOK;
  const isDocument = !has('Workbook') && (has('WordDocument') || has('PowerPoint Document'));
  return isDocument ? foreign.OLD_DOCUMENT : foreign.OLD_WORKBOOK;
}

async function identifyZip(file: NamedPath): Promise<Identity> {
  const entries = await listZip(file);
  const find = (pattern: RegExp): ZipEntry | undefined => entries.find(({ name }) => pattern.test(name));
  const known = foreign.ZIP_FORMATS.find(([pattern]) => find(pattern));
  if (known) return asForeign(known[1]);
  if (
    find(/^\/?xl\/workbook\d*\.xml$/i) ||
    (find(/^\[Content_Types]\.xml$/i) && find(/workbook\d*\.xml$/i))
  ) {
    return { kind: 'XLSX', entries };
  }
  const mimetype = find(/^content\.xml$/) && find(/^mimetype$/);
  if (mimetype) {
    for await (const bytes of entryBytes(file, mimetype)) {
      return asForeign(bytes.includes('spreadsheet') ? foreign.OPEN_SHEET : foreign.OPEN_DOCUMENT);
    }
  }
  return { kind: 'ZIP', entries };
}
