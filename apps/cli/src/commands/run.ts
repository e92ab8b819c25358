import { dirname } from 'node:path';
import type { Command } from 'commander';
import type { Workflow } from '#client';
import { UsageError, WorkflowFailedError } from '../exit-codes.js';
import { type JobFile, matchFiles, readJobFile } from '../job-file.js';
import { describeJob, describeWorkflow } from '../output/jobs.js';
import { counted, paragraphs, refOf, warningLines } from '../output/text.js';
import { clientCommand, type JobFlags, Session, withJobFlags } from '../session.js';
import { startUpload } from './upload.js';

const EXAMPLE = `
The file holds one job spec, or a list of them to run as a workflow:

  uploads:
    sales: sales-*.csv
  jobs:
    - transform: {dataset: sales, saveAs: clean, steps: [dropDuplicates: {}]}
    - train: {dataset: clean, name: revenue, target: amount}`;

export function addRunCommand(program: Command): void {
  const command = clientCommand(program, 'run <file>', 'run a job or a workflow from a JSON or YAML file')
    .option('--files <folder>', 'where the files to upload are (default: the job file’s folder)')
    .addHelpText('after', EXAMPLE);
  withJobFlags(command).action(async (path: string, flags: JobFlags & { files?: string }) => {
    const file = await readJobFile(path);
    const session = new Session(command);
    if (file.isSingleJob) return session.runAndPrint(file.jobs[0], flags);
    if (flags.timeLimit !== undefined || !flags.reuse)
      throw new UsageError('--time-limit and --no-reuse are for a single job, not a workflow.');
    await sendUploads(session, file, flags.files ?? dirname(path), flags);
    await followWorkflow(session, await session.client.workflows.start(file.jobs, flags), flags.wait);
  });
}

async function sendUploads(
  session: Session,
  { uploads = {} }: JobFile,
  folder: string,
  flags: JobFlags,
): Promise<void> {
  for (const [position, [name, patterns]] of Object.entries(uploads).entries()) {
    const paths = (await Promise.all([patterns].flat().map((pattern) => matchFiles(folder, pattern)))).flat();
    const idempotencyKey = flags.idempotencyKey && `${flags.idempotencyKey} upload ${position}`;
    const job = await session.follow(await startUpload(session, paths, { name, idempotencyKey }), {
      wait: true,
    });
    const dataset = await session.client.datasets.get(job?.datasetId ?? name);
    console.error(
      paragraphs(
        `Uploaded ${refOf(dataset)}: ${counted(dataset.rowCount, 'row')}`,
        warningLines(dataset.warnings),
      ),
    );
  }
}

/** Prints the result of each job, and fails unless they all succeeded. */
export async function followWorkflow(session: Session, started: Workflow, wait: boolean): Promise<void> {
  if (!wait) return session.print(started, () => started.id);
  const workflow = await session.untilWorkflowEnds(started.id);
  const results: string[] = [];
  for (const [position, { jobId, kind, status }] of session.isJson ? [] : workflow.jobs.entries()) {
    if (jobId && status === 'SUCCEEDED')
      results.push(`== ${position} ${kind}`, describeJob(await session.client.jobs.get(jobId)));
  }
  session.print(workflow, () => paragraphs(...results, describeWorkflow(workflow)));
  if (workflow.status === 'SUCCEEDED') return;
  const position = workflow.jobs.findIndex((job) => job.error);
  const { code = 'CANCELLED', message = '' } = workflow.jobs[position]?.error ?? {};
  throw new WorkflowFailedError(
    code,
    position === -1 ? 'The workflow was cancelled.' : `jobs[${position}]: ${message}`,
  );
}
