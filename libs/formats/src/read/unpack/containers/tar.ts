import { createReadStream } from 'node:fs';
import { posix } from 'node:path';
import { pipeline } from 'node:stream';
import type { Header as TarHeader } from 'tar-stream';
import { AssayError, quote } from '#contract';
import { damagedError, isSystemError, type NamedPath } from '../../common/archive-errors.js';
import { theFile } from '../../common/errors.js';
import type { ArchiveEntry, ArchiveFormat, Probe } from '../../common/format.js';
import { BLOCK_BYTES, readBlocks, readBytes } from '../../common/read-bytes.js';
import { MAX_LISTED, MAX_NAME_LENGTH, tooManyEntriesError } from '../../common/zip-file.js';

/** The library's types leave out these fields. */
type Header = TarHeader & { size: number; byteOffset: number; pax: Record<string, string> | null };

const RECORD_BYTES = 512;
const CHECKSUM = { start: 148, end: 156 };
const NOT_FILES: readonly unknown[] = ['directory', 'fifo', 'character-device', 'block-device'];

export const tar: ArchiveFormat = { kind: 'ARCHIVE', name: 'TAR', matches: startsWithHeader, list };

/** The oldest archives have no magic number, but all have a checksum. */
function startsWithHeader({ head, text }: Probe): boolean {
  const stated = /^ *([0-7]+)[ \0]+$/.exec(text.slice(CHECKSUM.start, CHECKSUM.end));
  const record = Buffer.from(head.subarray(0, RECORD_BYTES));
  if (!stated || record.length < RECORD_BYTES || !record.includes(0)) return false;
  const sum = record.fill(' ', CHECKSUM.start, CHECKSUM.end).reduce((total, byte) => total + byte, 0);
  return sum === parseInt(stated[1], 8);
}

async function list({ file }: Probe): Promise<ArchiveEntry[]> {
  // A later entry replaces an earlier one of the same name, as `tar --update` relies on.
  const headers = new Map((await readHeaders(file)).map((header) => [posix.normalize(header.name), header]));
  return [...headers]
    .filter(([, { type }]) => !NOT_FILES.includes(type))
    .map(([name, header]) => {
      const folder = header.type === 'symlink' ? posix.dirname(name) : '.';
      const target = header.linkname ? headers.get(posix.join(folder, header.linkname)) : header;
      // A hard link is a file like any other. A symbolic link within the archive would repeat its target's rows.
      const isAlias = header.type === 'symlink' && target !== undefined;
      return { name: name.slice(-MAX_NAME_LENGTH), target, isAlias };
    })
    .filter(({ isAlias }) => !isAlias)
    .map(({ name, target }) => ({
      name,
      size: target?.size ?? 0,
      bytes: () => contentOf(file, name, target),
    }));
}

function contentOf(file: NamedPath, name: string, header: Header | undefined): AsyncIterable<Buffer> {
  const isSparse = Object.keys(header?.pax ?? {}).some((key) => key.startsWith('GNU.sparse'));
  if ((header?.type === 'file' || header?.type === 'contiguous-file') && !isSparse)
    return readBlocks(file.path, header.byteOffset, header.byteOffset + header.size);
  throw new AssayError(
    'UNSUPPORTED_FILE',
    `${theFile(file)} has ${quote(name)} as a link or a sparse file, which cannot be read. Pack the file itself, or leave it out with the option "entries".`,
  );
}

async function readHeaders(file: NamedPath): Promise<Header[]> {
  const { extract } = (await import('tar-stream')).default;
  const headers: Header[] = [];
  try {
    const entries = extract({ allowUnknownFormat: true } as Parameters<typeof extract>[0]);
    // An error in any stream reaches the reader through the last one.
    pipeline(createReadStream(file.path, { highWaterMark: BLOCK_BYTES }), entries, () => undefined);
    for await (const entry of entries) {
      if (headers.push(entry.header as Header) > MAX_LISTED) throw tooManyEntriesError(file);
      entry.resume();
    }
    // Without its closing record of zeros, the archive was cut between two files.
    const { byteOffset, size } = headers[headers.length - 1];
    const end = byteOffset + Math.ceil(size / RECORD_BYTES) * RECORD_BYTES;
    const closing = await readBytes(file.path, end, RECORD_BYTES);
    if (!closing.equals(Buffer.alloc(RECORD_BYTES))) throw new Error('no end of archive');
  } catch (error) {
    throw error instanceof AssayError || isSystemError(error)
      ? error
      : damagedError(file, 'a tar archive', error);
  }
  return headers;
}
