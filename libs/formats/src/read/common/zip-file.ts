import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import { AssayError, quote } from '#contract';
import { readBytes } from './read-bytes.js';
import { theFile } from './errors.js';
import { damagedError, encryptedError, isSystemError, type NamedPath } from './archive-errors.js';

export interface ZipEntry {
  /** Only displayed or compared, never used as a path. */
  name: string;
  /** The declared uncompressed size. Reading fails as soon as there is more. */
  size: number;
  compressedSize: number;
  headerOffset: number;
  method: number;
  crc: number;
  isEncrypted: boolean;
}

export const MAX_LISTED = 100_000;
export const MAX_NAME_LENGTH = 1024;
const [STORED, DEFLATED] = [0, 8];
const UTF8_NAME_FLAG = 0x800;
const LOCAL_HEADER = { bytes: 30, signature: 0x04034b50, nameLengthAt: 26, extraLengthAt: 28 };
const CHUNK_BYTES = 2 ** 17;

export const tooManyEntriesError = (file: NamedPath): AssayError =>
  new AssayError(
    'TOO_LARGE',
    `${theFile(file)} has more than ${MAX_LISTED} entries. Pack only the data files.`,
  );

export async function listZip(file: NamedPath): Promise<ZipEntry[]> {
  const yauzl = (await import('yauzl')).default;
  const entries: ZipEntry[] = [];
  try {
    // Names are decoded here, since yauzl refuses those that would be unsafe as paths.
    const zip = await yauzl.openPromise(file.path, { decodeStrings: false, validateEntrySizes: false });
    for await (const entry of zip.eachEntry()) {
      if (entries.length === MAX_LISTED) throw tooManyEntriesError(file);
      // macOS writes UTF-8 names without setting the flag.
      const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? UTF8_NAME_FLAG : 0);
      const name = entry.fileNameRaw.subarray(-MAX_NAME_LENGTH);
      entries.push({
        name: yauzl.getFileNameLowLevel(flags, name, entry.extraFields, false).slice(-MAX_NAME_LENGTH),
        size: entry.uncompressedSize,
        compressedSize: entry.compressedSize,
        headerOffset: entry.relativeOffsetOfLocalHeader,
        method: entry.compressionMethod,
        crc: entry.crc32,
        isEncrypted: entry.isEncrypted(),
      });
    }
  } catch (error) {
    if (error instanceof AssayError || isSystemError(error)) throw error;
    if (String(error).includes('encryption')) throw encryptedError(file);
    throw damagedError(file, 'a zip archive or workbook', error);
  }
  return entries;
}

/** An entry's content. Its size and checksum are checked when it has been read to the end. */
export async function* entryBytes(file: NamedPath, entry: ZipEntry): AsyncGenerator<Buffer> {
  if (entry.isEncrypted) throw encryptedError(file);
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    throw new AssayError(
      'UNSUPPORTED_FILE',
      `${theFile(file)} packs ${quote(entry.name)} with zip method ${entry.method}, such as Deflate64, bzip2 or LZMA. Pack it with plain Deflate or with gzip, or send it unpacked.`,
    );
  }
  let [size, crc] = [0, 0];
  try {
    for await (const chunk of await openEntry(file.path, entry)) {
      size += chunk.length;
      if (size > entry.size) break;
      crc = crc32(chunk, crc);
      yield chunk;
    }
    if (size !== entry.size || crc !== entry.crc) throw new Error('wrong size or checksum');
  } catch (error) {
    throw isSystemError(error) ? error : damagedError(file, 'a zip archive or workbook', error);
  }
}

async function openEntry(path: string, entry: ZipEntry): Promise<AsyncIterable<Buffer> | Buffer[]> {
  const header = await readBytes(path, entry.headerOffset, LOCAL_HEADER.bytes);
  if (header.readUInt32LE(0) !== LOCAL_HEADER.signature) throw new Error('no local header');
  if (entry.compressedSize === 0) return [];
  const start =
    entry.headerOffset +
    LOCAL_HEADER.bytes +
    header.readUInt16LE(LOCAL_HEADER.nameLengthAt) +
    header.readUInt16LE(LOCAL_HEADER.extraLengthAt);
  const compressed = createReadStream(path, {
    start,
    end: start + entry.compressedSize - 1,
    highWaterMark: CHUNK_BYTES,
  });
  if (entry.method === STORED) return compressed;
  // An error in any stream reaches the reader through the last one.
  return pipeline(compressed, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => undefined);
}
