import { rowCountOf } from '#manifest';
import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import type { LocalPart, LocalTable } from '../storage/local-table.js';
import { scanRuns } from '../storage/scan.js';
import { writePart } from '../storage/write-part.js';

const MIN_ROWS_PER_WRITER = 100_000;
// Each statement takes one of the four threads of Node's pool.
const MAX_WRITERS = 3;

/**
 * Writes a table joined by row position to a staged one. DuckDB runs a positional join on one thread, so a long table
 * is split among a few concurrent writers. It pairs the wrong rows if its left side is a union, so each run is a part.
 */
export async function writePositionalJoin(
  session: Session,
  table: LocalTable,
  staged: string,
  write: { select: (from: string) => string; columnCount: number },
  onProgress?: Progress,
): Promise<LocalPart[]> {
  const rowCount = rowCountOf(table);
  const most = Math.min(MAX_WRITERS, session.options.threads, rowCount / MIN_ROWS_PER_WRITER);
  const count = Math.max(1, Math.floor(most));
  const writeShare = async (own: Session, share: number): Promise<LocalPart[]> => {
    const [from, to] = [share, share + 1].map((at) => Math.floor((rowCount * at) / count));
    const parts = [];
    for (const run of scanRuns(table, { from, to })) {
      const stagedRows = `(FROM ${staged} WHERE rowid >= ${run.from} AND rowid < ${run.to})`;
      const select = write.select(`${run.sql} POSITIONAL JOIN ${stagedRows}`);
      const report: Progress = (done) =>
        onProgress?.((run.from + done * (run.to - run.from)) / Math.max(to, 1));
      parts.push(await writePart(own, select, write.columnCount, share === 0 ? report : undefined));
    }
    return parts;
  };
  const writes = Array.from({ length: count }, (_unused, share) =>
    share === 0 ? writeShare(session, share) : session.withNewConnection((own) => writeShare(own, share)),
  );
  // Wait for every write, so that none is still running when a failure closes the session.
  await Promise.allSettled(writes);
  return (await Promise.all(writes)).flat();
}
