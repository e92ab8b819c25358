import { rm } from 'node:fs/promises';
import { z } from 'zod';
import { AssayError, quote, quoteAll } from '#contract';
import { explainResourceError, literal } from '#tables';
import type { ArchiveEntry } from '../../common/format.js';
import type { PartitionValue } from '../../common/source.js';
import { isMarker } from '../entry-names.js';
import { type CommitLog, type Folder, unreadableLogError } from './commit-log.js';
import { percentDecoded } from './hive-partitions.js';
import { readLogRecords } from './log-records.js';

const Strings = z.record(z.string(), z.string().nullable()).nullish();
const Action = z.object({
  add: z
    .object({ path: z.string(), partitionValues: Strings, deletionVector: z.unknown().optional() })
    .nullish(),
  remove: z.object({ path: z.string() }).nullish(),
  metaData: z.object({ configuration: Strings, partitionColumns: z.array(z.string()).nullish() }).nullish(),
  sidecar: z.unknown().optional(),
});
type Action = z.infer<typeof Action>;

interface LogFile {
  entry: ArchiveEntry;
  version: number;
  /** Set for a checkpoint, which holds the whole state in this many files. */
  partCount: number | undefined;
}

const LOG_FILE = /^(.*\/)?_delta_log\/(\d{20})\.(json|checkpoint(?:\.\d{10}\.(\d{10}))?\.parquet)$/;

/** Replays each Delta Lake table's log, to find the files of its latest version. */
export async function readDeltaLogs(folder: Folder): Promise<CommitLog> {
  const logs = new Map<string, LogFile[]>();
  for (const entry of folder.entries) {
    const match = LOG_FILE.exec(entry.name);
    if (!match) continue;
    const [, root = '', version, kind, parts = 1] = match;
    if (!logs.has(root)) logs.set(root, []);
    logs
      .get(root)
      ?.push({ entry, version: Number(version), partCount: kind === 'json' ? undefined : Number(parts) });
  }
  const names = new Set(folder.entries.map(({ name }) => name));
  const partitions = new Map<string, PartitionValue[]>();
  for (const [root, files] of logs)
    for (const [name, partition] of await liveFiles(folder, root, files)) partitions.set(name, partition);
  const absent = [...partitions.keys()].filter((name) => !names.has(name));
  if (absent.length > 0) {
    const message = `The Delta table’s log lists ${quoteAll(absent)}, which the archive lacks. Send the whole folder.`;
    throw new AssayError('UNREADABLE_FILE', message);
  }
  const isData = (name: string): boolean =>
    name.endsWith('.parquet') && !isMarker(name) && [...logs.keys()].some((root) => name.startsWith(root));
  return { stale: [...names].filter((name) => isData(name) && !partitions.has(name)), partitions };
}

async function liveFiles(
  folder: Folder,
  root: string,
  log: readonly LogFile[],
): Promise<[string, PartitionValue[]][]> {
  const live = new Map<string, NonNullable<Action['add']>>();
  let metaData: Action['metaData'];
  for (const { entry, partCount } of filesToReplay(root, log)) {
    const actions = await (partCount ? readCheckpoint(folder, entry) : readLogRecords(folder, entry, Action));
    // A commit may remove a file and add it again. A checkpoint's removals are only tombstones.
    for (const { remove } of actions) if (remove && !partCount) live.delete(percentDecoded(remove.path));
    for (const action of actions) {
      if (action.sidecar) throw unsupportedFeatureError(root, 'checkpoints of version 2');
      if (action.add) live.set(percentDecoded(action.add.path), action.add);
      metaData = action.metaData ?? metaData;
    }
  }
  if ((metaData?.configuration?.['delta.columnMapping.mode'] ?? 'none') !== 'none')
    throw unsupportedFeatureError(root, 'column mapping');
  return [...live].map(([path, { partitionValues, deletionVector }]) => {
    if (deletionVector) throw unsupportedFeatureError(root, 'deletion vectors');
    const keys = metaData?.partitionColumns ?? [];
    return [root + path, keys.map((name) => ({ name, value: partitionValues?.[name] || null }))];
  });
}

/** The latest whole checkpoint, if there is one, and every commit after it. */
function filesToReplay(root: string, log: readonly LogFile[]): LogFile[] {
  const inOrder = log.toSorted((a, b) => a.version - b.version);
  const partsOf = ({ version, partCount }: LogFile): LogFile[] =>
    inOrder.filter((file) => file.version === version && file.partCount === partCount);
  const checkpoint = inOrder.findLast((file) => file.partCount && partsOf(file).length === file.partCount);
  const first = (checkpoint?.version ?? -1) + 1;
  const commits = inOrder.filter(({ version, partCount }) => !partCount && version >= first);
  if (commits.length !== inOrder[inOrder.length - 1].version - first + 1)
    throw unreadableLogError(`${root}_delta_log`);
  return [...(checkpoint ? partsOf(checkpoint) : []), ...commits];
}

async function readCheckpoint(folder: Folder, entry: ArchiveEntry): Promise<Action[]> {
  const { session } = folder;
  const path = await folder.extract(entry);
  try {
    const rows = await session.rows<[string]>(
      `SELECT CAST(to_json(actions) AS VARCHAR) FROM read_parquet(${literal(path)}, hive_partitioning = false) AS actions`,
    );
    return rows.map(([json]) => Action.parse(JSON.parse(json)));
  } catch (error) {
    throw explainResourceError(error, session.options) ?? unreadableLogError(entry.name, error);
  } finally {
    await rm(path);
  }
}

const unsupportedFeatureError = (root: string, feature: string): AssayError =>
  new AssayError(
    'UNSUPPORTED_FILE',
    `The Delta table at ${quote(`${root}_delta_log`)} uses ${feature}, which cannot be read. Export the table as plain Parquet.`,
  );
