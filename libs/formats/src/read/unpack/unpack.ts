import { stat } from 'node:fs/promises';
import type { Warning } from '#contract';
import type { Session } from '#tables';
import type { NamedPath } from '../common/archive-errors.js';
import { noRowsError } from '../common/errors.js';
import { readBlocks } from '../common/read-bytes.js';
import type { FileOrigin, PlainFile, ReadLimits } from '../common/source.js';
import { isPartName } from './entry-names.js';
import { compileEntryPattern, noMatchError } from './entry-pattern.js';
import { inspectOutputFolder } from './output-folders/index.js';
import { UnpackBudget } from './unpack-budget.js';
import { Unpacker } from './unpacker.js';
import { unsupportedError } from './unsupported-formats.js';

/**
 * Decompresses files, extracts archives and detects each file's format. Uncompressed files are not copied.
 * `pattern` chooses the files of archives.
 */
export async function unpack(
  session: Session,
  files: readonly NamedPath[],
  limits: ReadLimits,
  warn: (warning: Warning) => void,
  pattern?: string,
): Promise<PlainFile[]> {
  const budget = new UnpackBudget(session, limits);
  const unpacker = new Unpacker({ session, budget, warn });
  const isWanted = pattern === undefined ? undefined : await compileEntryPattern(pattern);
  // Several uploads may be the files of one output folder.
  const isCurrent = files.length > 1 ? await currentUploads(session, files, budget, warn) : () => true;
  for (const [upload, { name, path }] of files.entries()) {
    if (!isCurrent(name ?? '')) continue;
    const countBefore = unpacker.files.length;
    const origin = { upload, entries: [] };
    const nonTable = await unpacker.add({
      name,
      path,
      layers: [],
      origin,
      isWanted,
      mayBeEmpty: isPartName(name),
    });
    if (nonTable) throw unsupportedError(nonTable, nonTable.format);
    const unwanted = unpacker.unwanted.splice(0);
    if (pattern !== undefined && unwanted.length > 0 && unpacker.files.length === countBefore)
      throw noMatchError({ name }, pattern, unwanted);
  }
  if (unpacker.files.length === 0) throw noRowsError(files[0]);
  return unpacker.files;
}

/** Extracts one of the files that `unpack` returned, without the rest of its archive. */
export async function unpackOne(
  session: Session,
  { name, path }: NamedPath,
  origin: FileOrigin,
  limits: ReadLimits,
): Promise<PlainFile> {
  const budget = new UnpackBudget(session, limits);
  const unpacker = new Unpacker({ session, budget, warn: () => undefined, onlyEntries: origin.entries });
  await unpacker.add({ name, path, layers: [], origin: { upload: origin.upload, entries: [] } });
  return { ...unpacker.files[0], origin };
}

async function currentUploads(
  session: Session,
  files: readonly NamedPath[],
  budget: UnpackBudget,
  warn: (warning: Warning) => void,
): Promise<(name: string) => boolean> {
  const entries = await Promise.all(
    files.map(async ({ name, path }) => {
      const { size } = await stat(path);
      return { name: name ?? '', size, bytes: () => readBlocks(path, 0, size) };
    }),
  );
  const { isCurrent } = await inspectOutputFolder({
    entries,
    session,
    warn,
    extract: (entry) => budget.extract(files[0], entry),
  });
  return isCurrent;
}
