import { AssayError, isNumeric, type Warning } from '#contract';
import { isDecimal } from '../columns/column-types.js';
import { scalarTypeOf } from '../common-type/index.js';
import type { RemoteEngine, UserExpression } from '../engine/engine.js';
import type { Session } from '../engine/session.js';
import { scan } from '../storage/scan.js';
import { checkExpression, mayName, warnOfRoundings } from '../untrusted/index.js';
import type { Relation } from './relation.js';

export type StepExpression = UserExpression & { warnings: Warning[] };

/** `readsRows` says whether the rows may be searched for values that the expression would round. */
export async function localExpression(
  session: Session,
  text: string,
  { from, columns }: Relation,
  readsRows: boolean,
): Promise<StepExpression> {
  // Binding all the earlier steps again would take quadratic time, and only a DECIMAL's digits need it.
  const needsDigits = columns.some((column) => isDecimal(column) && mayName(text, column));
  const source = needsDigits ? from : scan({ columns, ranges: [] });
  const { roundings, ...checked } = await checkExpression(session, text, source, columns);
  const warnings = readsRows ? await warnOfRoundings(session, roundings, [{ relation: from, columns }]) : [];
  return { ...checked, warnings };
}

/**
 * A cluster runs the expression as it is written. Where DuckDB can read it too, that shows where long numbers meet a
 * FLOAT. A comparison that would then differ from DuckDB's is refused.
 */
export async function remoteExpression(
  session: Session,
  remote: RemoteEngine,
  text: string,
  { from, columns }: Relation,
  readsRows: boolean,
): Promise<StepExpression> {
  const expression = await remote.expression(text, columns);
  if (!readsRows || !columns.some((column) => isNumeric(scalarTypeOf(column)) && mayName(text, column)))
    return { ...expression, warnings: [] };
  const checked = await checkExpression(
    session,
    text.replaceAll('`', '"'),
    scan({ columns, ranges: [] }),
    columns,
  ).catch((error: unknown) => {
    if (!(error instanceof AssayError) || error.isRetryable) throw error;
  });
  const found = [];
  for (const roundings of [checked?.avoided ?? [], checked?.roundings ?? []]) {
    const toFloat = roundings.filter(({ kind }) => kind === 'TO_FLOAT');
    found.push(await warnOfRoundings(remote, toFloat, [{ relation: from, columns }]));
  }
  const [inComparisons, warnings] = found;
  if (inComparisons.length > 0)
    throw new AssayError('UNSUPPORTED_ON_ENGINE', `${inComparisons[0].message} Or use the engine DUCKDB.`);
  return { ...expression, warnings };
}
