import { Resource } from './collection.js';
import type { Transport, Query } from './transport.js';
import type {
  Job,
  JobKind,
  JobSpec,
  JobStatus,
  NewSchedule,
  Schedule,
  ScheduleChange,
  Workflow,
} from './types.js';
import { pollUntilEnded, type WaitOptions } from './wait.js';

export interface IdempotencyOptions {
  /** A repeated request with the same key returns what the first one created. */
  idempotencyKey?: string;
}

export interface SubmitOptions extends IdempotencyOptions {
  timeLimitSeconds?: number;
  /** False runs the job even if an identical earlier job has a result to reuse. */
  reuse?: boolean;
}

class Cancellable<Item extends Job | Workflow, Filter extends Query> extends Resource<Item, Filter> {
  /** Resolves once it has ended, whether or not it succeeded. */
  wait(id: string, options: WaitOptions<Item> = {}): Promise<Item> {
    const { signal } = options;
    return pollUntilEnded(
      (wait) => this.transport.json<Item>('GET', this.pathOf(id), { query: { wait }, signal }),
      options,
    );
  }

  cancel(id: string): Promise<Item> {
    return this.transport.json('POST', `${this.pathOf(id)}/cancel`);
  }
}

export class Jobs extends Cancellable<Job, { status?: JobStatus; kind?: JobKind }> {
  constructor(transport: Transport) {
    super(transport, '/v1/jobs');
  }

  /** `wait` is how many seconds the service may delay its response while the job finishes. */
  submit(
    spec: JobSpec,
    { idempotencyKey, timeLimitSeconds, reuse, wait }: SubmitOptions & { wait?: number } = {},
  ): Promise<Job> {
    return this.transport.json('POST', '/v1/jobs', {
      body: spec,
      query: { timeLimitSeconds, reuse, wait },
      idempotencyKey,
    });
  }
}

export class Workflows extends Cancellable<Workflow, { scheduleId?: string }> {
  constructor(transport: Transport) {
    super(transport, '/v1/workflows');
  }

  start(jobs: readonly JobSpec[], { idempotencyKey }: IdempotencyOptions = {}): Promise<Workflow> {
    return this.transport.json('POST', '/v1/workflows', { body: { jobs }, idempotencyKey });
  }
}

export class Schedules extends Resource<Schedule> {
  constructor(transport: Transport) {
    super(transport, '/v1/schedules');
  }

  create(schedule: NewSchedule, { idempotencyKey }: IdempotencyOptions = {}): Promise<Schedule> {
    return this.transport.json('POST', '/v1/schedules', { body: schedule, idempotencyKey });
  }

  /** Also pauses and resumes. */
  change(ref: string, change: ScheduleChange): Promise<Schedule> {
    return this.transport.json('PATCH', this.pathOf(ref), { body: change });
  }

  runNow(ref: string, { idempotencyKey }: IdempotencyOptions = {}): Promise<Workflow> {
    return this.transport.json('POST', `${this.pathOf(ref)}/run`, { idempotencyKey });
  }
}
