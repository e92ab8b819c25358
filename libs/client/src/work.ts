import { Resource } from './collection.js';
import type { Connection, Query } from './connection.js';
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
import { untilEnded, type WaitOptions } from './wait.js';

export interface Repeatable {
  /** A repeat with the same key answers with what the first request made. */
  idempotencyKey?: string;
}

export interface SubmitOptions extends Repeatable {
  timeLimitSeconds?: number;
  /** False makes it do the work even if an earlier job did the same. */
  reuse?: boolean;
}

class Work<Item extends Job | Workflow, Filter extends Query> extends Resource<Item, Filter> {
  /** Answers once it has ended, whether or not it succeeded. */
  wait(id: string, options: WaitOptions<Item> = {}): Promise<Item> {
    const { signal } = options;
    return untilEnded(
      (wait) => this.connection.json<Item>('GET', this.pathOf(id), { query: { wait }, signal }),
      options,
    );
  }

  cancel(id: string): Promise<Item> {
    return this.connection.json('POST', `${this.pathOf(id)}/cancel`);
  }
}

export class Jobs extends Work<Job, { status?: JobStatus; kind?: JobKind }> {
  constructor(connection: Connection) {
    super(connection, '/v1/jobs');
  }

  /** `wait` is how many seconds the answer may be held back for the job to end. */
  submit(
    spec: JobSpec,
    { idempotencyKey, timeLimitSeconds, reuse, wait }: SubmitOptions & { wait?: number } = {},
  ): Promise<Job> {
    return this.connection.json('POST', '/v1/jobs', {
      body: spec,
      query: { timeLimitSeconds, reuse, wait },
      idempotencyKey,
    });
  }
}

export class Workflows extends Work<Workflow, { scheduleId?: string }> {
  constructor(connection: Connection) {
    super(connection, '/v1/workflows');
  }

  start(jobs: readonly JobSpec[], { idempotencyKey }: Repeatable = {}): Promise<Workflow> {
    return this.connection.json('POST', '/v1/workflows', { body: { jobs }, idempotencyKey });
  }
}

export class Schedules extends Resource<Schedule> {
  constructor(connection: Connection) {
    super(connection, '/v1/schedules');
  }

  create(schedule: NewSchedule, { idempotencyKey }: Repeatable = {}): Promise<Schedule> {
    return this.connection.json('POST', '/v1/schedules', { body: schedule, idempotencyKey });
  }

  /** Also pauses and resumes. */
  change(ref: string, change: ScheduleChange): Promise<Schedule> {
    return this.connection.json('PATCH', this.pathOf(ref), { body: change });
  }

  runNow(ref: string, { idempotencyKey }: Repeatable = {}): Promise<Workflow> {
    return this.connection.json('POST', `${this.pathOf(ref)}/run`, { idempotencyKey });
  }
}
