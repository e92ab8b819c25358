import { constants } from 'node:os';
import type { Command } from 'commander';
import {
  AssayClient,
  type Job,
  JobFailedError,
  type JobSpec,
  type SubmitOptions,
  type Workflow,
} from '#client';
import { UsageError } from './exit-codes.js';
import { findLocalService } from './local-service.js';
import { positiveNumber } from './option-values.js';
import { describeJob } from './output/jobs.js';
import { ProgressBar } from './output/progress-bar.js';

interface SessionFlags {
  url?: string;
  key?: string;
  json?: boolean;
}

export interface JobFlags {
  wait: boolean;
  reuse?: boolean;
  timeLimit?: number;
  idempotencyKey?: string;
}

/** A subcommand that talks to the service. */
export function clientCommand(
  parent: Command,
  usage: string,
  description: string,
  isDefault: boolean = false,
): Command {
  return parent
    .command(usage, { isDefault })
    .description(description)
    .optionsGroup('Connection and output:')
    .option('--url <url>', 'the service (default: ASSAY_URL, or the one that runs here)')
    .option('--key <key>', 'prefer ASSAY_KEY, which other users cannot see')
    .option('--json', 'print the API’s JSON, for scripts')
    .optionsGroup('Options:');
}

/** Adds the flags of a command that submits work. */
export function withJobFlags(command: Command, mayReuse: boolean = true): Command {
  command
    .optionsGroup('The job:')
    .option('--no-wait', 'print its id and leave it running')
    .option('--time-limit <seconds>', 'how long it may run', positiveNumber)
    .option('--idempotency-key <text>', 'a repeat with the same text does not submit again');
  return mayReuse
    ? command.option('--no-reuse', 'run it even if an identical job has a result to reuse')
    : command;
}

export const submitOptions = ({ reuse, timeLimit, idempotencyKey }: JobFlags): SubmitOptions => ({
  reuse,
  timeLimitSeconds: timeLimit,
  idempotencyKey,
});

/** One command's client and output. Results go to standard output, and all else to standard error. */
export class Session {
  readonly client: AssayClient;
  readonly isJson: boolean;
  readonly bar = new ProgressBar();

  constructor(command: Command) {
    const { ASSAY_URL, ASSAY_KEY, ASSAY_ADMIN_KEY } = process.env;
    const { json = false, ...flags } = command.opts<SessionFlags>();
    const url = flags.url || ASSAY_URL || findLocalService(process.env);
    const key = (flags.key || ASSAY_KEY || ASSAY_ADMIN_KEY)?.trim();
    if (!/^https?:\/\//.test(url) || !URL.canParse(url))
      throw new UsageError(`${url} is not a URL. Write it as http://host:3000.`);
    if (!key)
      throw new UsageError(
        'There is no key. Set ASSAY_KEY to the one that `assay serve` printed at its first start.',
      );
    if (!/^[\x21-\x7e]+$/.test(key))
      throw new UsageError('The key has spaces or other characters that no key has. Copy it again.');
    this.client = new AssayClient({ url, key });
    this.isJson = json;
  }

  print(value: unknown, describe: () => string): void {
    this.bar.clear();
    console.log(this.isJson ? JSON.stringify(value) : describe());
  }

  /** Submits a job, and returns it once it has succeeded. With --no-wait, returns undefined. */
  async run(spec: JobSpec, flags: JobFlags): Promise<Job | undefined> {
    return this.follow(await this.client.jobs.submit(spec, submitOptions(flags)), flags);
  }

  async runAndPrint(spec: JobSpec, flags: JobFlags): Promise<void> {
    const job = await this.run(spec, flags);
    if (job) this.print(job, () => describeJob(job));
  }

  async follow({ id, ...submitted }: Job, { wait }: JobFlags): Promise<Job | undefined> {
    if (wait) return this.cancellingOnSignal(() => this.client.jobs.cancel(id), this.untilSucceeded(id));
    this.print({ id, ...submitted }, () => id);
    return undefined;
  }

  async untilSucceeded(id: string): Promise<Job> {
    const show = ({ status, kind, progress }: Job): void =>
      this.bar.show((status === 'QUEUED' ? status : kind).toLowerCase(), progress);
    const job = await this.client.jobs
      .wait(id, { onUpdate: this.bar.isShown ? show : undefined })
      .finally(() => this.bar.clear());
    if (job.status === 'SUCCEEDED') return job;
    if (this.isJson) console.log(JSON.stringify(job));
    throw new JobFailedError(job);
  }

  untilWorkflowEnds(id: string): Promise<Workflow> {
    const show = ({ jobs }: Workflow): void => {
      const ended = jobs.filter(({ status }) => status !== 'WAITING' && status !== 'SUBMITTED').length;
      this.bar.show('workflow', ended / jobs.length, `${ended} of ${jobs.length} jobs`);
    };
    const ending = this.client.workflows.wait(id, { onUpdate: this.bar.isShown ? show : undefined });
    return this.cancellingOnSignal(
      () => this.client.workflows.cancel(id),
      ending.finally(() => this.bar.clear()),
    );
  }

  /** Cancels the job or workflow on SIGINT or SIGTERM. A second signal exits without waiting for that. */
  private async cancellingOnSignal<T>(cancel: () => Promise<unknown>, ending: Promise<T>): Promise<T> {
    let stopping: Promise<never> | undefined;
    const stop = (signal: NodeJS.Signals): void => {
      stopping = cancel()
        .then(
          () => 'Cancelled.',
          (error: Error) => `Could not cancel: ${error.message}`,
        )
        .then((outcome) => {
          this.bar.clear();
          console.error(outcome);
          process.exit(128 + constants.signals[signal]);
        });
    };
    process.once('SIGINT', stop).once('SIGTERM', stop);
    try {
      return await ending;
    } finally {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      await stopping;
    }
  }
}
