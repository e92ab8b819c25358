import { rm, stat, writeFile } from 'node:fs/promises';
import { AssayError } from '#contract';
import { readBytes } from '../common/read-bytes.js';
import type { FileContext, PlainFile } from '../common/source.js';
import { openSource } from '../sources/index.js';
import { isPartName } from '../unpack/index.js';

/** A file's column names and first values, folded so that `Unit Price` equals `unit_price`. */
export interface Outline {
  names: Set<string>;
  /** The values in each of its first columns. */
  columns: Set<string>[];
  hasHeader: boolean;
}

export type ReadContext = Pick<FileContext, 'session' | 'options' | 'limits' | 'warn'>;

const PREVIEW = { bytes: 2 ** 17, rows: 500, columns: 4 };
const FINGERPRINT_BYTES = 4096;

const fold = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** Files with the same fingerprint are taken to have the same columns, which spares opening each. */
export async function fingerprintOf({ name, path, format }: PlainFile): Promise<string> {
  // The parts of one output folder, in whichever partition.
  if (name && isPartName(name)) return name.replace(/[^/]*=.*$|[^/]*$/s, '');
  if (format !== 'TEXT') return path;
  const head = (await readBytes(path, 0, FINGERPRINT_BYTES)).toString('latin1');
  const keys = /^\W{0,3}\s*[[{]/.test(head) ? head.match(/"[^"]*"(?=\s*:)/g) : null;
  return keys ? [...new Set(keys)].join() : head.trimStart().split(/[\r\n]/, 1)[0];
}

/** Undefined if the file cannot be read. */
export async function outlineOf(file: PlainFile, context: ReadContext): Promise<Outline | undefined> {
  if (file.format !== 'TEXT' || (await stat(file.path)).size <= PREVIEW.bytes) return preview(file, context);
  const head = await readBytes(file.path, 0, PREVIEW.bytes);
  const path = context.session.newPath('head');
  await writeFile(path, head.subarray(0, head.lastIndexOf('\n') + 1));
  const outline = await preview({ ...file, path }, context);
  await rm(path);
  // The start of a JSON document is not JSON.
  return outline ?? preview(file, context);
}

async function preview(file: PlainFile, context: ReadContext): Promise<Outline | undefined> {
  const ignore = (): void => undefined;
  const origin = { ...file.origin, partition: undefined };
  try {
    const quiet = { ...context, file: { ...file, origin }, isPreview: true, warn: ignore, reject: ignore };
    const { relation, columns, detected } = await openSource(quiet, false);
    const values = columns.slice(0, PREVIEW.columns).map(({ sql }) => `left(CAST(${sql} AS VARCHAR), 200)`);
    const rows = await context.session.rows<(string | null)[]>(
      `SELECT ${values.join(', ') || 'NULL'} FROM ${relation} LIMIT ${PREVIEW.rows}`,
    );
    const folded = (texts: (string | null)[]): Set<string> =>
      new Set(texts.map((text) => fold(text ?? '')).filter(Boolean));
    return {
      names: folded(columns.map(({ name }) => name)),
      columns: values.map((_, index) => folded(rows.map((row) => row[index]))),
      hasHeader: detected.headerRow !== 0,
    };
  } catch (error) {
    if (error instanceof AssayError) return undefined;
    throw error;
  }
}
