import { constants, createReadStream, createWriteStream } from 'node:fs';
import { access, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { AssayError, type ExportQuery, type UploadFile } from '#client';
import { UsageError } from './exit-codes.js';

/** In place of a path: standard input or output. */
export const STANDARD_STREAM = '-';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
};
const FORMATS: Record<string, ExportQuery['format']> = {
  '.csv': 'csv',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
  '.parquet': 'parquet',
  '.xlsx': 'xlsx',
  '.arrow': 'arrow',
  '.feather': 'arrow',
};
const READ_BYTES = 2 ** 20;

function fileError(verb: string, path: string, error: unknown): UsageError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new UsageError(`Cannot ${verb} ${path}: ${REASONS[code] ?? message}.`, { cause: error });
}

export async function openUpload(path: string): Promise<UploadFile> {
  if (path === STANDARD_STREAM) return { name: 'stdin', size: NaN, stream: () => process.stdin };
  try {
    await access(path, constants.R_OK);
    const found = await stat(path);
    if (found.isDirectory()) throw new Error('it is a folder; name the files in it');
    const stream = (): AsyncIterable<Buffer> => createReadStream(path, { highWaterMark: READ_BYTES });
    return { name: basename(path), size: found.isFile() ? found.size : NaN, stream };
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export async function readText(path: string): Promise<string> {
  try {
    return (path === STANDARD_STREAM ? await text(process.stdin) : await readFile(path, 'utf8')).replace(
      /^\uFEFF/,
      '',
    );
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Reads YAML or JSON, which is a subset of YAML. */
export async function readDocument(path: string): Promise<unknown> {
  const [source, { default: yaml }] = await Promise.all([readText(path), import('yaml')]);
  try {
    return yaml.parse(source, { merge: true }) as unknown;
  } catch (error) {
    throw new UsageError(`${path} is neither JSON nor YAML: ${(error as Error).message.trim()}`, {
      cause: error,
    });
  }
}

export function formatOf(path: string): ExportQuery['format'] {
  const extension = extname(path).toLowerCase();
  if (extension === '') return 'csv';
  if (Object.hasOwn(FORMATS, extension)) return FORMATS[extension];
  throw new UsageError(`No format is known for ${path}. End it in ${Object.keys(FORMATS).join(', ')}.`);
}

/** Writes to a temporary file and renames it, so that nothing reads a partial download. */
export async function saveBody({ body }: Response, path: string): Promise<void> {
  async function* bytes(): AsyncGenerator<Uint8Array> {
    try {
      yield* (body ?? []) as AsyncIterable<Uint8Array>;
    } catch (cause) {
      throw new AssayError('UNREACHABLE', 'The download was interrupted.', undefined, { cause });
    }
  }
  if (path === STANDARD_STREAM) return pipeline(bytes(), process.stdout, { end: false });
  // A device or a pipe must not be replaced.
  const isSpecial = await stat(path).then(
    (found) => !found.isFile(),
    () => false,
  );
  const partial = isSpecial ? path : `${path}.${process.pid}.partial`;
  try {
    await pipeline(bytes(), createWriteStream(partial));
    if (!isSpecial) await rename(partial, path);
  } catch (error) {
    if (!isSpecial) await rm(partial, { force: true });
    throw error instanceof AssayError ? error : fileError('write', path, error);
  }
}
