import type { Command } from 'commander';
import type { JobSpec } from '#client';
import { UsageError } from '../exit-codes.js';
import { formatOf, saveBody, STANDARD_STREAM } from '../files.js';
import { describeJob } from '../output/jobs.js';
import { warningLines } from '../output/text.js';
import { type JobFlags, type Session, withJobFlags } from '../session.js';

export interface RowsFlags extends JobFlags {
  saveAs?: string;
  output?: string;
  limit?: number;
}

/** Adds the flags of a command whose job makes a table. */
export function withRowsFlags(command: Command): Command {
  return withJobFlags(
    command
      .option('--save-as <name>', 'keep the rows as the next version of this dataset')
      .option(
        '-o, --output <file>',
        'write all the rows to a .csv, .jsonl, .parquet, .xlsx or .arrow file; - prints CSV',
      ),
  );
}

export async function runForRows(
  session: Session,
  spec: JobSpec,
  { output, limit, ...flags }: RowsFlags,
): Promise<void> {
  if (output !== undefined && !flags.wait)
    throw new UsageError('--output needs the job to end, so it cannot go with --no-wait.');
  const format = output === undefined ? undefined : formatOf(output);
  const job = await session.run(spec, flags);
  if (!job?.datasetId) return;
  const { datasets } = session.client;
  if (output !== undefined) await saveBody(await datasets.export(job.datasetId, { format }), output);
  if (output !== STANDARD_STREAM) session.print(job, () => describeJob(job, limit));
  const { warnings } = await datasets.get(job.datasetId);
  if (warnings.length > 0) console.error(warningLines(warnings));
}
