import { randomUUID } from 'node:crypto';
import type { Warning } from '#contract';
import { cleanNames } from '../columns/column-names.js';
import type { Session } from '../engine/session.js';
import type { Progress } from '../progress.js';
import { identifier } from '../sql/quoting.js';
import { type LocalTable, tableOfParts } from '../storage/local-table.js';
import { writePart } from '../storage/write-part.js';
import { scalarPlan } from '../type-mapping/conversions.js';
import { elementTypeOf, type Field, fieldsOf, flatten, isNested } from '../type-mapping/fields.js';
import { storeFields } from '../type-mapping/stored-columns.js';

export interface StoredResult {
  table: LocalTable;
  warnings: Warning[];
}

const SHARE_OF_QUERY = 0.8;

/** The flattened columns of a query in brackets, under the names that it gives them. It reads no rows. */
export async function describeResult(bound: Session, query: string): Promise<Field[]> {
  // As a subquery, it would have its repeated names changed silently.
  const names = await bound.rows<[string]>(`DESCRIBE ${query}`);
  const fields = await fieldsOf(bound, query);
  return fields.flatMap((field, index) => flatten({ ...field, name: names[index][0] }, (member) => member));
}

/** Runs a query once, into a part. `bound` is the session with the query's parameters. */
export async function storeResult(
  session: Session,
  bound: Session,
  query: string,
  described: readonly Field[],
  onProgress: Progress,
): Promise<StoredResult> {
  const { names, warnings: renamings } = cleanNames(described.map(({ name }) => name));
  const fields = described.map((field, index) => ({ ...field, name: names[index] }));
  const { table, warnings } = fields.some(needsValues)
    ? await materializeAndWrite(session, bound, query, fields, onProgress)
    : await write(bound, query, fields, onProgress);
  return { table, warnings: [...renamings, ...warnings] };
}

const needsValues = ({ type }: Field): boolean =>
  !isNested(type) && scalarPlan(elementTypeOf(type) ?? type).measures.length > 0;

async function write(
  session: Session,
  relation: string,
  fields: Field[],
  onProgress: Progress,
): Promise<StoredResult> {
  const { columns, warnings } = await storeFields(session, relation, fields);
  const values = columns.map(({ sql, name }) => `${sql} AS ${identifier(name)}`);
  const part = await writePart(
    session,
    `SELECT ${values.join(', ')} FROM ${relation}`,
    values.length,
    onProgress,
  );
  const stored = columns.map(({ name, type, elementType }) => ({
    name,
    type,
    ...(elementType && { elementType }),
  }));
  return { table: tableOfParts(stored, [part]), warnings };
}

/**
 * A stored type can depend on the values, as a sum's does. The rows are then kept in a temporary table, which can spill
 * to disk.
 */
async function materializeAndWrite(
  session: Session,
  bound: Session,
  query: string,
  fields: Field[],
  onProgress: Progress,
): Promise<StoredResult> {
  const temporary = identifier(randomUUID());
  // A table cannot hold every nested type, so those become JSON on the way in.
  const values = fields.map(
    ({ sql, type }, index) => `${isNested(type) ? `to_json(${sql})` : sql} AS c${index}`,
  );
  await bound.run(`CREATE TEMP TABLE ${temporary} AS SELECT ${values.join(', ')} FROM ${query}`, (fraction) =>
    onProgress(fraction * SHARE_OF_QUERY),
  );
  try {
    const temporaryFields = fields.map((field, index) => ({ ...field, sql: `c${index}` }));
    return await write(session, temporary, temporaryFields, (fraction) =>
      onProgress(SHARE_OF_QUERY + fraction * (1 - SHARE_OF_QUERY)),
    );
  } finally {
    await session.run(`DROP TABLE ${temporary}`);
  }
}
