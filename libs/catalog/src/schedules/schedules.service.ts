import { Inject, Injectable } from '@nestjs/common';
import {
  AssayError,
  isId,
  type JobSpec,
  Name,
  type NewSchedule,
  outputNames,
  type Page,
  type PageQuery,
  quote,
  type Schedule,
  type ScheduleChange,
  type Workflow,
} from '#contract';
import { DATABASE, type Database, Prisma, type ScheduleRow, TickQueue } from '#platform';
import { Idempotency } from '../common/idempotency.js';
import { newId } from '../common/ids.js';
import { pageArguments, toPage } from '../common/paging.js';
import { notFound } from '../common/refs.js';
import { DatasetsService } from '../datasets/datasets.service.js';
import { type StartOptions, WorkflowsService } from '../workflows/workflows.service.js';
import { checkTiming, nextTicks } from './cron.js';

const SHOWN_RUNS = 5;

type Definition = Omit<Schedule, 'id' | 'nextRuns' | 'createdAt'>;
type Start = Pick<ScheduleRow, 'nextRunAt' | 'seenVersion'>;

@Injectable()
export class SchedulesService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly ticks: TickQueue,
    private readonly workflows: WorkflowsService,
    private readonly datasets: DatasetsService,
  ) {}

  async get(projectId: string, ref: string): Promise<Schedule> {
    const filter = isId(ref) ? { id: ref } : Name.safeParse(ref).success && { name: ref };
    const row = filter && (await this.database.schedule.findFirst({ where: { projectId, ...filter } }));
    if (!row) throw notFound('schedule', ref);
    return toSchedule(row);
  }

  async list(projectId: string, query: PageQuery): Promise<Page<Schedule>> {
    return toPage(
      await this.database.schedule.findMany(pageArguments({ projectId }, query)),
      query.limit,
      toSchedule,
    );
  }

  async create(projectId: string, request: NewSchedule, idempotencyKey?: string): Promise<Schedule> {
    const definition = { cron: null, onNewVersionOf: null, ...request };
    checkTrigger(definition);
    await this.checkJobs(projectId, definition);
    const data = {
      id: newId('sch'),
      projectId,
      ...columnsOf(definition),
      ...(await this.startFromNow(projectId, definition)),
    };
    const idempotency = new Idempotency(projectId, idempotencyKey, { schedule: request });
    const id = await this.database
      .$transaction(
        async (tx) => (await idempotency.claim(tx, data.id)) ?? (await tx.schedule.create({ data })).id,
      )
      .catch(explainDuplicateName(request.name));
    return this.syncTicks(await this.get(projectId, id));
  }

  async change(projectId: string, ref: string, change: ScheduleChange): Promise<Schedule> {
    const before = await this.get(projectId, ref);
    const replaced =
      change.cron === undefined && change.onNewVersionOf === undefined
        ? {}
        : { cron: null, onNewVersionOf: null };
    const definition = { ...before, ...replaced, ...change };
    checkTrigger(definition);
    if (change.jobs) await this.checkJobs(projectId, definition);
    const keepsTiming = (['cron', 'timezone', 'onNewVersionOf', 'paused'] as const).every(
      (field) => definition[field] === before[field],
    );
    const data = {
      ...columnsOf(definition),
      ...(keepsTiming ? {} : await this.startFromNow(projectId, definition)),
    };
    await this.database.schedule
      .updateMany({ where: { id: before.id }, data })
      .catch(explainDuplicateName(definition.name));
    return this.syncTicks(await this.get(projectId, before.id));
  }

  /** Also while it is paused, or while another run is in progress. */
  async runNow(projectId: string, ref: string, options: StartOptions): Promise<Workflow> {
    const { id, jobs } = await this.get(projectId, ref);
    return this.workflows.start(projectId, jobs, options, id);
  }

  /** A run in progress continues, and past runs stay. */
  async delete(projectId: string, ref: string): Promise<void> {
    const { id } = await this.get(projectId, ref);
    await this.database.schedule.deleteMany({ where: { id } });
    await this.ticks.set(id, undefined);
  }

  private async checkJobs(projectId: string, { jobs, onNewVersionOf }: Definition): Promise<void> {
    // The dataset that it waits for need not exist yet.
    if (onNewVersionOf === null || (await this.datasets.findNewest(projectId, onNewVersionOf)))
      await this.workflows.check(projectId, jobs);
  }

  /** Ticks and versions from before now start no run. */
  private async startFromNow(
    projectId: string,
    { cron, timezone, onNewVersionOf, paused }: Definition,
  ): Promise<Start> {
    const watched =
      onNewVersionOf === null ? undefined : await this.datasets.findNewest(projectId, onNewVersionOf);
    return {
      nextRunAt: cron === null || paused ? null : nextTicks(cron, timezone, new Date(), 1)[0],
      seenVersion: watched?.version ?? 0,
    };
  }

  private async syncTicks(schedule: Schedule): Promise<Schedule> {
    const { id, cron, timezone, paused } = schedule;
    await this.ticks.set(id, cron === null || paused ? undefined : { cron, timezone });
    return schedule;
  }
}

function checkTrigger({ cron, timezone, onNewVersionOf, jobs }: Definition): void {
  checkTiming(cron, timezone);
  const writesWatchedDataset = (spec: JobSpec): boolean => outputNames(spec).dataset === onNewVersionOf;
  if (onNewVersionOf === null || !jobs.some(writesWatchedDataset)) return;
  throw new AssayError(
    'INVALID_REQUEST',
    `jobs: one of them stores ${quote(onNewVersionOf)}, so each run would start the next. Use another name.`,
  );
}

function columnsOf({
  name,
  cron,
  timezone,
  onNewVersionOf,
  paused,
  jobs,
}: Definition): Omit<Definition, 'jobs'> & { specsJson: string } {
  return { name, cron, timezone, onNewVersionOf, paused, specsJson: JSON.stringify(jobs) };
}

const explainDuplicateName =
  (name: string) =>
  (error: unknown): never => {
    const isDuplicate = error instanceof Prisma.PrismaClientKnownRequestError && error.code === 'P2002';
    throw isDuplicate
      ? new AssayError('ALREADY_EXISTS', `There is a schedule ${quote(name)} already.`)
      : error;
  };

function toSchedule({
  id,
  name,
  cron,
  timezone,
  onNewVersionOf,
  paused,
  specsJson,
  createdAt,
}: ScheduleRow): Schedule {
  const nextRuns =
    cron === null || paused
      ? []
      : nextTicks(cron, timezone, new Date(), SHOWN_RUNS).map((tick) => tick.toISOString());
  return {
    id,
    name,
    cron,
    timezone,
    onNewVersionOf,
    jobs: JSON.parse(specsJson) as JobSpec[],
    paused,
    nextRuns,
    createdAt: createdAt.toISOString(),
  };
}
