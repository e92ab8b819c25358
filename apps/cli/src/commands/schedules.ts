import type { Command } from 'commander';
import type { NewSchedule, Schedule, Workflow } from '#client';
import { UsageError } from '../exit-codes.js';
import { readJobFile } from '../job-file.js';
import { formatTable } from '../output/table.js';
import { formatTimestamp, paragraphs } from '../output/text.js';
import { clientCommand, Session } from '../session.js';
import { addAction, addDelete, addList } from './records.js';
import { followWorkflow } from './run.js';

type Timing = Pick<NewSchedule, 'cron' | 'timezone' | 'onNewVersionOf'>;

const SHOWN_RUNS = 10;

function formatSchedules(schedules: Schedule[]): string {
  const rows = schedules.map(({ name, cron, timezone, onNewVersionOf, jobs, paused, nextRuns }) => [
    name,
    cron === null ? `on a new ${onNewVersionOf}` : `${cron} (${timezone})`,
    jobs.length,
    paused ? 'paused' : formatTimestamp(nextRuns.at(0)),
  ]);
  return formatTable(['name', 'when', 'jobs', 'next run'], rows);
}

const describe = (schedule: Schedule): string => formatSchedules([schedule]);

function describeWithRuns({ runs, ...schedule }: Schedule & { runs: Workflow[] }): string {
  const rows = runs.map(({ id, trigger, status, createdAt, jobs }) => [
    id,
    formatTimestamp(createdAt),
    trigger,
    status,
    jobs.find((job) => job.error)?.error?.code,
  ]);
  return paragraphs(describe(schedule), formatTable(['run', 'started', 'trigger', 'status', 'error'], rows));
}

function withTiming(command: Command): Command {
  return command
    .option('--cron <pattern>', 'such as "30 2 * * *"')
    .option('--timezone <zone>', 'such as Europe/Berlin')
    .option('--on-new-version-of <dataset>', 'instead of --cron');
}

/** Flags override the file. */
async function readSchedule(path: string | undefined, flags: Timing): Promise<Partial<NewSchedule>> {
  const file = path === undefined ? undefined : await readJobFile(path);
  if (file?.uploads)
    throw new UsageError('A schedule runs on the service, so its file cannot have "uploads".');
  const { cron, onNewVersionOf } = (flags.cron ?? flags.onNewVersionOf) ? flags : (file ?? flags);
  return {
    name: file?.name,
    jobs: file?.jobs,
    paused: file?.paused,
    cron,
    onNewVersionOf,
    timezone: flags.timezone ?? file?.timezone,
  };
}

export function addSchedulesCommand(program: Command): void {
  const schedules = program.command('schedules').description('run jobs at set times, or on new data');
  addList(schedules, ({ client }) => client.schedules.list(), formatSchedules);
  const withRuns = async ({ client }: Session, ref: string): Promise<Schedule & { runs: Workflow[] }> => {
    const schedule = await client.schedules.get(ref);
    return {
      ...schedule,
      runs: (await client.workflows.page({ scheduleId: schedule.id, limit: SHOWN_RUNS })).items,
    };
  };
  addAction(schedules, 'show <name>', 'with its last runs', withRuns, describeWithRuns);

  const create = async (
    { client }: Session,
    path: string,
    flags: Timing & { name?: string },
  ): Promise<Schedule> => {
    const schedule = await readSchedule(path, flags);
    return client.schedules.create({ ...schedule, name: flags.name ?? schedule.name } as NewSchedule);
  };
  withTiming(
    addAction(schedules, 'create <file>', 'schedule the jobs of a JSON or YAML file', create, describe),
  )
    .option('-n, --name <name>', 'what to call it')
    .addHelpText(
      'after',
      '\nExample:\n  assay schedules create retrain.yaml --name nightly --cron "30 2 * * *"',
    );
  const change = async (
    { client }: Session,
    ref: string,
    flags: Timing & { file?: string },
  ): Promise<Schedule> => client.schedules.change(ref, await readSchedule(flags.file, flags));
  withTiming(addAction(schedules, 'change <name>', 'change its timing or its jobs', change, describe)).option(
    '-f, --file <path>',
    'its new jobs',
  );

  for (const [name, paused] of [
    ['pause', true],
    ['resume', false],
  ] as const)
    addAction(
      schedules,
      `${name} <name>`,
      `${name} its runs`,
      ({ client }, ref) => client.schedules.change(ref, { paused }),
      describe,
    );
  const run = clientCommand(schedules, 'run <name>', 'run it now').option(
    '--no-wait',
    'print the run’s id and leave it running',
  );
  run.action(async (ref: string, { wait }: { wait: boolean }) => {
    const session = new Session(run);
    await followWorkflow(session, await session.client.schedules.runNow(ref), wait);
  });
  addDelete(schedules, 'delete <name>', 'delete it', ({ client }, ref) => client.schedules.delete(ref));
}
