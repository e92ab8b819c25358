import { stat } from 'node:fs/promises';
import type { NamedPath } from '../common/archive-errors.js';
import { compoundFileKind } from '../common/compound-file.js';
import { noRowsError } from '../common/errors.js';
import type { Format, Probe } from '../common/format.js';
import { looksBinary } from '../common/looks-binary.js';
import { readBytes } from '../common/read-bytes.js';
import { listZip } from '../common/zip-file.js';
import { detectBom, detectWideEncodingWithoutBom } from '../encoding/index.js';
import { FORMATS } from '../formats.js';
import * as unsupported from './unsupported-formats.js';

export type DetectedFormat =
  Format | { kind: 'TABLE'; name: 'TEXT' } | { kind: 'UNSUPPORTED'; format: unsupported.UnsupportedFormat };

const HEAD_BYTES = 65_536;
const TAIL_BYTES = 256;
const ZIP_STARTS = ['504b0304', '504b0506', '504b0708'];

export async function probeFile(file: NamedPath): Promise<Probe> {
  const { size } = await stat(file.path);
  const head = await readBytes(file.path, 0, HEAD_BYTES);
  const tail = await readBytes(file.path, Math.max(0, size - TAIL_BYTES), TAIL_BYTES);
  const zipEntries = ZIP_STARTS.includes(head.toString('hex', 0, 4)) ? await listZip(file) : undefined;
  return { file, size, head, text: head.toString('latin1'), tail, zipEntries };
}

export const isEmptyFile = ({ size, head }: Probe): boolean => size === (detectBom(head)?.bomBytes ?? 0);

/** Detects a file's format from its content alone. */
export async function detectFormat(probe: Probe): Promise<DetectedFormat> {
  if (isEmptyFile(probe)) throw noRowsError(probe.file);
  const found = await findReadable(probe);
  // A Word document is a zip archive too.
  const format = !found || found.name === 'ZIP' ? await findUnsupported(probe) : undefined;
  return format ? { kind: 'UNSUPPORTED', format } : (found ?? { kind: 'TABLE', name: 'TEXT' });
}

async function findReadable(probe: Probe): Promise<Format | undefined> {
  for (const format of FORMATS) if (await format.matches(probe)) return format;
  return undefined;
}

async function findUnsupported(probe: Probe): Promise<unsupported.UnsupportedFormat | undefined> {
  const { head, text, tail, zipEntries } = probe;
  if (zipEntries) {
    const has = (pattern: RegExp): boolean => zipEntries.some(({ name }) => pattern.test(name));
    if (has(/^mimetype$/) && has(/^content\.xml$/)) return unsupported.OPEN_DOCUMENT;
    return unsupported.ZIP_FORMATS.find(([pattern]) => has(pattern))?.[1];
  }
  const compound = await compoundFileKind(probe);
  if (compound)
    return compound === 'ENCRYPTED' ? unsupported.ENCRYPTED_WORKBOOK : unsupported.LEGACY_DOCUMENT;
  const bySignature = unsupported.SIGNATURES.find(([pattern]) => pattern.test(text));
  if (bySignature) return bySignature[1];
  const bom = detectBom(head);
  if (!bom && looksBinary(head) && !detectWideEncodingWithoutBom(head))
    return unsupported.WEAK_SIGNATURES.find(([pattern]) => pattern.test(text))?.[1] ?? unsupported.BINARY;
  return detectMarkup(text.slice(bom?.bomBytes), tail.toString('latin1'));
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
