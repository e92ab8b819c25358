// What a task will read, so that only those files are fetched. The tables here have no rows.
import type { Column } from '#contract';
import type { Need } from '#manifest';
import * as tables from '#tables';
import { type StepWork, withSteps } from '../step-session.js';
import type { TaskContext } from '../task-context.js';

export const needOfSteps = (
  { shares, ...work }: StepWork & { shares: boolean },
  context: TaskContext,
): Promise<Need> =>
  withSteps(work, context, (session, request) => tables.needOfSteps(session, request, shares));

// These two only parse, so they leave the prepared DuckDB to the task that follows.

export const needsOfQuery = async (request: tables.QueryRequest): Promise<Need[]> =>
  tables.needsOfQuery(await tables.Session.forParsing(), request);

export const needOfFilter = async ({
  filter,
  columns,
}: {
  filter: string;
  columns: Column[];
}): Promise<Required<Pick<Need, 'columns' | 'where'>>> =>
  tables.needOfFilter(await tables.Session.forParsing(), filter, columns);
