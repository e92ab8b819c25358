import type { Command } from 'commander';
import type { JobKind, JobStatus } from '#client';
import { enumWord } from '../option-values.js';
import { describeJob, formatJobs } from '../output/jobs.js';
import { addAction, addList } from './records.js';

export function addJobsCommand(program: Command): void {
  const jobs = program.command('jobs').description('list, show, wait for and cancel jobs');
  addList(
    jobs,
    ({ client }, { status, kind }: { status?: JobStatus; kind?: JobKind }) =>
      client.jobs.list({ status, kind }),
    formatJobs,
  )
    .option('--status <status>', 'queued, running, succeeded, failed or cancelled', enumWord)
    .option('--kind <kind>', 'such as train or query', enumWord);
  addAction(
    jobs,
    'show <id>',
    'its result, or its state',
    ({ client }, id) => client.jobs.get(id),
    describeJob,
  );
  addAction(
    jobs,
    'wait <id>',
    'wait for its result, and fail unless it succeeds',
    (session, id) => session.untilSucceeded(id),
    describeJob,
  );
  addAction(jobs, 'cancel <id>', 'stop it', ({ client }, id) => client.jobs.cancel(id), describeJob);
}
