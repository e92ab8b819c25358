import { AssayError, quote, type Warning } from '#contract';
import type { Session } from '#tables';
import type { ArchiveEntry } from '../../common/format.js';
import type { PartitionValue } from '../../common/source.js';

/** The files of an archive, or of one upload. */
export interface Folder {
  entries: readonly ArchiveEntry[];
  session: Session;
  /** Writes an entry to a scratch file, within the limit on unpacked size. */
  extract(entry: ArchiveEntry): Promise<string>;
  warn: (warning: Warning) => void;
}

/** What a writer's record of its commits says about the files beside it, by their names. */
export interface CommitLog {
  /** Removed by a later commit, or never committed. */
  stale: string[];
  partitions?: Map<string, PartitionValue[]>;
}

export const unreadableLogError = (name: string, cause?: unknown): AssayError =>
  new AssayError(
    'UNREADABLE_FILE',
    `The commit log ${quote(name)} is damaged or incomplete, so it is not known which files hold the current rows. Send the whole folder, or export the table as plain Parquet.`,
    { cause },
  );
