import { posix } from 'node:path';
import { z } from 'zod';
import { quote, quoteAll } from '#contract';
import { isPartName } from '../entry-names.js';
import type { CommitLog, Folder } from './commit-log.js';
import { readLogRecords } from './log-records.js';

const Commit = z.object({ added: z.array(z.string()).default([]), removed: z.array(z.string()).default([]) });
const SinkEntry = z.object({ path: z.string() });

/** Databricks leaves overwritten parts in place, and lists them in a `_committed_` file in each folder. */
export async function readDatabricksCommits(folder: Folder): Promise<CommitLog> {
  const names = new Set(folder.entries.map(({ name }) => name));
  const [added, removed] = [new Set<string>(), new Set<string>()];
  for (const entry of folder.entries) {
    const prefix = /^(.*\/)?_committed_\w+$/.exec(entry.name);
    for (const commit of prefix ? await readLogRecords(folder, entry, Commit) : []) {
      for (const name of commit.added) added.add((prefix?.[1] ?? '') + name);
      for (const name of commit.removed) removed.add((prefix?.[1] ?? '') + name);
    }
  }
  const absent = [...added].filter((name) => !removed.has(name) && !names.has(name));
  if (absent.length > 0) {
    const message = `The folder’s _committed files list ${quoteAll(absent)}, which it lacks, so rows may be missing. Send the whole folder.`;
    folder.warn({ code: 'INCOMPLETE_OUTPUT', message });
  }
  const isUncommitted = (name: string): boolean => {
    const [, prefix = '', id] = /^(.*\/)?[^/]*-tid-(\d+)-[^/]*$/.exec(name) ?? [];
    return names.has(`${prefix}_started_${id}`) && !names.has(`${prefix}_committed_${id}`);
  };
  return { stale: [...names].filter((name) => removed.has(name) || isUncommitted(name)) };
}

/** Structured Streaming lists its committed parts in `_spark_metadata`. Others are left by batches that were retried. */
export async function readStreamingSinkLog(folder: Folder): Promise<CommitLog> {
  const [roots, committed] = [new Set<string>(), new Set<string>()];
  for (const entry of folder.entries) {
    const match = /^(.*\/)?_spark_metadata\/\d+(\.compact)?$/.exec(entry.name);
    if (!match) continue;
    roots.add(match[1] ?? '');
    for (const { path } of await readLogRecords(folder, entry, SinkEntry))
      committed.add(posix.basename(path));
  }
  const isStale = (name: string): boolean =>
    [...roots].some((root) => name.startsWith(root)) &&
    isPartName(name) &&
    !committed.has(posix.basename(name));
  return { stale: folder.entries.map(({ name }) => name).filter(isStale) };
}

/** Hadoop's committer moves parts out of `_temporary` as their tasks end. */
export function warnOfUnfinishedJob({ entries, warn }: Folder): void {
  const pending = entries.find(
    ({ name, size }) => /(^|\/)_temporary\//.test(name) && isPartName(name) && size > 0,
  );
  if (!pending) return;
  const message = `Files in _temporary, such as ${quote(pending.name)}, were left out. The job that wrote them may not have finished, so rows may be missing.`;
  warn({ code: 'INCOMPLETE_OUTPUT', message });
}
