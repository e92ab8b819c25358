import { type Column, foldCase } from '#contract';
import { ALWAYS, type Condition, namesOf } from '#manifest';
import type { Session } from '../engine/session.js';
import { descendantsOf, namesIn, parse } from '../untrusted/syntax-tree.js';
import { UserSql } from '../untrusted/user-sql.js';
import { conditionOf } from './condition.js';

/** The columns that a row expression names, and what it says of them if it is a filter. */
export async function needOfFilter(
  session: Session,
  text: string,
  columns: readonly Column[],
): Promise<{ columns: string[]; where: Condition }> {
  const { statements } = await parse(session, new UserSql(text), { before: 'SELECT (', after: ')' });
  const expression = statements.at(0)?.select_list?.at(0);
  // The task itself reports what is wrong with it.
  if (!expression) return { columns: namesOf(columns), where: ALWAYS };
  const named = new Set(descendantsOf(expression).flatMap(namesIn));
  return {
    columns: namesOf(columns).filter((name) => named.has(foldCase(name))),
    where: conditionOf(expression, { columns }),
  };
}
