import { Keys, Projects, Webhooks } from './access.js';
import { type ClientOptions, Transport } from './transport.js';
import { Datasets } from './datasets.js';
import { errorFromResponse, JobFailedError } from './errors.js';
import { Models } from './models.js';
import type { Dataset, Job, JobSpec, SucceededJob } from './types.js';
import type { UploadFile, UploadOptions } from './upload.js';
import type { WaitOptions } from './wait.js';
import { Jobs, Schedules, type SubmitOptions, Workflows } from './jobs.js';

/** Assay's API, in Node or in a browser. */
export class AssayClient {
  readonly datasets: Datasets;
  readonly models: Models;
  readonly jobs: Jobs;
  readonly workflows: Workflows;
  readonly schedules: Schedules;
  readonly webhooks: Webhooks;
  readonly keys: Keys;
  readonly projects: Projects;
  private readonly transport: Transport;

  constructor(options: ClientOptions) {
    const transport = (this.transport = new Transport(options));
    this.datasets = new Datasets(transport);
    this.models = new Models(transport);
    this.jobs = new Jobs(transport);
    this.workflows = new Workflows(transport);
    this.schedules = new Schedules(transport);
    this.webhooks = new Webhooks(transport);
    this.keys = new Keys(transport);
    this.projects = new Projects(transport);
  }

  /** Uploads files, and waits for the dataset that is made from them. */
  async upload(
    files: UploadFile | readonly UploadFile[],
    options: UploadOptions & WaitOptions<Job>,
  ): Promise<Dataset> {
    return (await this.untilSucceeded<'ingest'>(await this.datasets.startUpload(files, options), options))
      .result;
  }

  /** Submits a job and waits for it. Unless it succeeds, this throws a `JobFailedError`. */
  async run<Key extends keyof JobSpec>(
    spec: { [Given in Key]: NonNullable<JobSpec[Given]> },
    options: SubmitOptions & WaitOptions<Job> = {},
  ): Promise<SucceededJob<Key>> {
    // Waiting a second in the submit request lets a small job finish in one round trip.
    const wait = options.onUpdate || options.signal ? undefined : 1;
    return this.untilSucceeded(await this.jobs.submit(spec, { ...options, wait }), options);
  }

  /** Returns the data of a query or a mutation, or throws its first error. */
  async graphql<Data = unknown>(
    query: string,
    variables?: object,
    { signal }: { signal?: AbortSignal } = {},
  ): Promise<Data> {
    const response = await this.transport.json<{ data: Data; errors?: unknown[] }>('POST', '/graphql', {
      body: { query, variables },
      signal,
    });
    if (response.errors) throw errorFromResponse(200, JSON.stringify({ errors: response.errors }));
    return response.data;
  }

  private async untilSucceeded<Key extends keyof JobSpec>(
    submitted: Job,
    options: WaitOptions<Job>,
  ): Promise<SucceededJob<Key>> {
    const isDone = submitted.endedAt !== null && !options.onUpdate;
    const job = isDone ? submitted : await this.jobs.wait(submitted.id, options);
    if (job.status !== 'SUCCEEDED') throw new JobFailedError(job);
    return job as SucceededJob<Key>;
  }
}
