import { AssayError, quoteAll } from '#contract';
import type { PartitionValue } from '../../common/source.js';
import { isMarker } from '../entry-names.js';
import type { Folder } from './commit-log.js';
import { readDeltaLogs } from './delta-log.js';
import { hivePartition } from './hive-partitions.js';
import { readDatabricksCommits, readStreamingSinkLog, warnOfUnfinishedJob } from './spark-commits.js';

export type { Folder } from './commit-log.js';

export interface OutputFolder {
  /** False for marker files, and for parts that are not in the table's latest version. */
  isCurrent: (name: string) => boolean;
  partitionOf(name: string): PartitionValue[];
}

/** Reads what Spark, Hadoop, Databricks or Delta Lake left beside the data, if anything. */
export async function inspectOutputFolder(folder: Folder): Promise<OutputFolder> {
  if (folder.entries.some(({ name }) => /(^|\/)\.hoodie\//.test(name))) {
    throw new AssayError(
      'UNSUPPORTED_FILE',
      'The archive holds a Hudi table, whose files may repeat old versions of its rows. Export the table as plain Parquet.',
    );
  }
  warnOfUnfinishedJob(folder);
  const delta = await readDeltaLogs(folder);
  const logs = [delta, await readDatabricksCommits(folder), await readStreamingSinkLog(folder)];
  const stale = new Set(logs.flatMap((log) => log.stale).filter((name) => !isMarker(name)));
  if (stale.size > 0) {
    const message = `The folder’s commit log shows ${quoteAll([...stale], 3)} to be removed or never committed, so only the other files were read.`;
    folder.warn({ code: 'FILE_SKIPPED', message });
  }
  return {
    isCurrent: (name) => !isMarker(name) && !stale.has(name),
    partitionOf: (name) => delta.partitions?.get(name) ?? hivePartition(name),
  };
}
