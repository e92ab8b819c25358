import type { Column } from '#contract';
import { measureExtents, NO_EXTENT, type Operand, type ValueType } from '../common-type/index.js';
import { identifier } from '../sql/quoting.js';
import type { Relation } from './relation.js';
import type { StepContext } from './step-context.js';

export const CAST_FIRST = 'Cast it to STRING first, or to FLOAT if rounding is acceptable.';

/** Columns of a relation, each measured for the type that it is to be widened to. */
export async function operandsOf(
  context: StepContext,
  input: Relation,
  columns: readonly [column: Column, to: ValueType][],
): Promise<Operand[]> {
  const widenings = columns.map(([from, to]) => ({ sql: identifier(from.name), from, to }));
  const extents = context.hasData ? await measureExtents(context.engine, input.from, widenings) : [];
  return columns.map(([type], at) => ({ type, extent: extents.at(at) ?? NO_EXTENT }));
}
