import { rm } from 'node:fs/promises';
import type { Column } from '#contract';
import { rowCountOf } from '#manifest';
import type { Preparation, Preparer, RowSet } from '#ml';
import {
  findSpellings,
  fitSteps,
  keepRows,
  type LocalTable,
  type ModelStepPlan,
  pathsOf,
  replaySteps,
  type Session,
  type StepRequest,
} from '#tables';
import { sourceOf } from '../frame-source.js';
import { storeSteps } from './stored-steps.js';

const MASK_ROWS = 65_536;

/** Steps see a copy that holds the training rows alone, so nothing of the others can reach what they learn. */
export class StepPreparer implements Preparer {
  readonly columns: Column[];
  isDeterministic = true;

  constructor(
    private readonly session: Session,
    private readonly request: StepRequest,
    private readonly plan: ModelStepPlan,
  ) {
    this.columns = plan.columns;
  }

  async fit(training: RowSet): Promise<Preparation> {
    const { session, request, plan } = this;
    const made: LocalTable[] = [];
    const keep = (table: LocalTable): LocalTable => made[made.push(table) - 1];
    const rowsOf = async (rows: RowSet): Promise<LocalTable> =>
      rows.rowCount === rowCountOf(request.table)
        ? request.table
        : keep(await keepRows(session, request.table, this.maskOf(rows)));

    const raw = await rowsOf(training);
    const { table, fitted, report, isDeterministic } = await fitSteps(session, {
      ...request,
      table: raw,
    });
    this.isDeterministic &&= isDeterministic;
    const names = request.table.columns.map((column) => column.name);
    return {
      training: sourceOf(session, keep(table)),
      apply: async (rows) =>
        sourceOf(
          session,
          keep(await replaySteps(session, fitted, request.inputs, await rowsOf(rows), names)),
        ),
      store: async (features) => {
        const inputs = plan.inputsOf(features);
        const spellings: [string, string[]][] = [];
        for (const { name, type } of inputs)
          if (type === 'STRING') spellings.push([name, await findSpellings(session, raw, name)]);
        return {
          stored: await storeSteps(fitted, { codeBooks: request.inputs.codeBooks, spellings }, inputs),
          inputs,
          reports: await report(),
        };
      },
      release: async () =>
        void (await Promise.all(
          made
            .splice(0)
            .flatMap(pathsOf)
            .map((path) => rm(path)),
        )),
    };
  }

  private *maskOf(rows: RowSet): Generator<Float64Array> {
    const rowCount = rowCountOf(this.request.table);
    for (let start = 0; start < rowCount; start += MASK_ROWS) {
      const mask = new Float64Array(Math.min(MASK_ROWS, rowCount - start));
      for (const row of rows.within(start, mask.length)) mask[row] = 1;
      yield mask;
    }
  }
}
