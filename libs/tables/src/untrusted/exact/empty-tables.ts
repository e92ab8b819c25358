import type { Bindings, Session } from '../../engine/session.js';
import { foldCase, identifier, literal } from '../../sql/quoting.js';
import type { Field } from '../../type-mapping/fields.js';
import { UserSql } from '../user-sql.js';
import { bindTree, type TreeNode } from './editable-tree.js';

export interface TableFields {
  alias: string;
  fields: readonly Pick<Field, 'name' | 'type'>[];
}

// A plan gives each expression's offset in the text. Those of built-in macros are in their own, shorter texts.
const MACRO_LENGTH = 4096;
const PLACEHOLDER = /(?<![\p{L}\d_$])\$[\p{L}\d_]+|\?\d*/gu;

/** The plan of a query on tables with no rows, if it binds, and the text that was bound. */
export async function bindOnEmptyTables(
  session: Session,
  code: string,
  tables: readonly TableFields[],
  bindings: Bindings | undefined,
): Promise<{ text: string; plan: TreeNode | undefined }> {
  const ctes = tables.map(({ alias, fields }) => {
    const values = fields.map(({ name, type }) => `CAST(NULL AS ${type.toString()}) AS ${identifier(name)}`);
    return `${identifier(alias)} AS (SELECT ${values.join(', ') || 'NULL'})`;
  });
  const opening = ' '.repeat(MACRO_LENGTH) + (ctes.length > 0 ? `WITH ${ctes.join(', ')}` : '');
  const text = `${opening} FROM (${bindings ? withStandIns(code, bindings) : code})`;
  return { text, plan: await bindTree(session, text) };
}

/** A plan cannot have parameters, so each is replaced by a constant that binds as it would. */
function withStandIns(code: string, { values, types }: Bindings): string {
  const keys = new Map(Object.keys(types).map((key) => [foldCase(key), key]));
  let [text, done, position] = ['', 0, 0];
  for (const { 0: mark, index } of new UserSql(code).bare.matchAll(PLACEHOLDER)) {
    const name = mark === '?' ? String(position + 1) : mark.slice(1);
    position = Math.max(position, Number(name) || 0);
    const key = keys.get(foldCase(name));
    if (key === undefined) continue;
    const [value, type] = [values[key], types[key].toString()];
    const standIn =
      typeof value === 'string' ? literal(value) : type.includes('NULL') ? 'NULL' : `CAST(NULL AS ${type})`;
    text += `${code.slice(done, index)} (${standIn}) `;
    done = index + mark.length;
  }
  return text + code.slice(done);
}
