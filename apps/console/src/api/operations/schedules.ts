import type { NewSchedule, ScheduleChange } from '#client';
import { Schedule, Workflow } from '#contract';
import { type ListPage, listPageOf, operation } from '../call.js';
import { fieldsOf } from '../selection.js';

export type ScheduleEntry = Omit<Schedule, 'jobs'> & { runs: { nodes: Pick<Workflow, 'status'>[] } };

export const listSchedules = operation<object, { page: ListPage<ScheduleEntry> }>(
  `query Schedules($after: String) {
    page: schedules(first: 50, after: $after) ${listPageOf(`${fieldsOf(Schedule.omit({ jobs: true }))} runs(first: 1) { nodes { status } }`)}
  }`,
);

export const getSchedule = operation<{ ref: string }, { schedule: Schedule }>(
  `query Schedule($ref: String!) { schedule(ref: $ref) { ${fieldsOf(Schedule)} } }`,
);

export const listRuns = operation<{ scheduleId: string }, { page: ListPage<Workflow> }>(
  `query Runs($scheduleId: ID!, $after: String) {
    page: workflows(scheduleId: $scheduleId, after: $after) ${listPageOf(fieldsOf(Workflow))}
  }`,
);

export const createSchedule = operation<{ input: NewSchedule }, { schedule: { id: string } }>(
  'mutation CreateSchedule($input: NewSchedule!) { schedule: createSchedule(input: $input) { id nextRuns } }',
);

export const changeSchedule = operation<{ ref: string; input: ScheduleChange }, { schedule: { id: string } }>(
  `mutation ChangeSchedule($ref: String!, $input: ScheduleChange!) {
    schedule: changeSchedule(ref: $ref, input: $input) { id nextRuns }
  }`,
);

export const runSchedule = operation<{ ref: string }, unknown>(
  'mutation RunSchedule($ref: String!) { runSchedule(ref: $ref) { id status } }',
);

export const deleteSchedule = operation<{ ref: string }, unknown>(
  'mutation DeleteSchedule($ref: String!) { deleteSchedule(ref: $ref) }',
);

export const cancelRun = operation<{ id: string }, unknown>(
  'mutation CancelRun($id: ID!) { cancelWorkflow(id: $id) { id status } }',
);
