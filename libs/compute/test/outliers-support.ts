import { OutliersResult, OutliersStep } from '#contract';
import { allRows, inSession, tableOf } from '../../tables/test/support.js';
import { detectOutliers } from '../src/outliers/index.js';

export async function detectIn(session, table, options) {
  const context = { memoryBytes: 2 ** 31, onProgress: () => undefined };
  const found = await detectOutliers(session, table, OutliersStep.parse(options), context);
  expect(OutliersResult.parse(found.result)).toEqual(found.result);
  const rows = await allRows(session, found.table);
  const codes = found.warnings.map(({ code }) => code);
  return { ...found, rows, codes, flagged: rows.filter((row) => row.is_outlier) };
}

export const detect = (select, types, options, inputs = []) =>
  inSession(async (session) => detectIn(session, await tableOf(session, select, types), options), { inputs });
