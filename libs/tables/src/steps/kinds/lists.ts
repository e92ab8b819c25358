import { asText, storedType } from '../../columns/column-types.js';
import { identifier, literal } from '../../sql/quoting.js';
import { chooseTargets, requireType } from '../choose-columns.js';
import { caseSql, fromText, isInvalidSql } from '../convert-value.js';
import { fastSplitBranches } from '../fast-split.js';
import { failureSql, OR_USE_NULL, reportInvalid } from '../invalid-values.js';
import { type Computed, hiddenName, withColumns, withRows } from '../relation.js';
import type { StepKind } from '../step-context.js';

export const split: StepKind<'split'> = async (step, input, context) => {
  const { type, onError } = step;
  const element = identifier(hiddenName());
  const branches = fromText(type, undefined, step.nullWords)(element);
  const fastBranches = fastSplitBranches(type, step.separator, step.nullWords);
  const targets = chooseTargets(input.columns, step).map((column) => {
    // A column in which no row has a separator may have been read as numbers or dates.
    requireType(
      column,
      ['STRING', 'INTEGER', 'FLOAT', 'DECIMAL', 'BOOLEAN', 'DATE', 'TIME', 'TIMESTAMP'],
      'It is split already.',
    );
    const text = asText(column, identifier(column.name));
    const items = `string_split(${text}, ${literal(step.separator)})`;
    const invalidItems = `list_filter(${items}, lambda ${element}: ${isInvalidSql(branches)})`;
    const list = { name: step.as ?? column.name, type: 'LIST', elementType: type } as const;
    const general = `CAST(list_transform(${items}, lambda ${element}: ${caseSql(branches, 'NULL')}) AS ${storedType(list)})`;
    // Outside the lambda, which DuckDB may also run on values of rows that an earlier step dropped.
    const failure = failureSql(
      context,
      column,
      `${invalidItems}[1]`,
      `which is not a valid ${type}. ${OR_USE_NULL}`,
    );
    const failing: [string, string][] =
      onError === 'FAIL' && type !== 'STRING' ? [[`len(${invalidItems}) > 0`, failure]] : [];
    // Java's patterns would run out of stack on a long list.
    const cases = [...(context.isRemote ? [] : fastBranches(text)), ...failing];
    return {
      ...list,
      sql: cases.length === 0 ? general : caseSql(cases, general),
      invalidCount: `len(${invalidItems})`,
    };
  });
  if (onError === 'NULL')
    await reportInvalid(
      context,
      input,
      targets.map((target) => target.invalidCount),
    );
  return withColumns(input, targets);
};

/** Several lists are zipped. The shorter ones are padded with missing values. */
export const explode: StepKind<'explode'> = async (step, input, context) => {
  const lists = chooseTargets(input.columns, step).map((column) =>
    requireType(column, ['LIST'], 'Split it first.'),
  );
  const length = `greatest(0, ${lists.map(({ name }) => `len(${identifier(name)})`).join(', ')})`;
  const rowsMade = step.keepEmpty ? `greatest(1, ${length})` : length;
  const [empty, count] = await context.measure(input, [
    `count(*) FILTER (${rowsMade} = 0)`,
    `sum(${rowsMade})`,
  ]);
  context.report.droppedRowCount = empty;

  const position = { name: hiddenName(), descending: false };
  const at = identifier(position.name);
  const items = lists.map(() => identifier(hiddenName()));
  const unnested = lists.map(({ name }, index) => `unnest(${identifier(name)}) AS ${items[index]}`);
  const rows = withRows(
    input,
    `SELECT *, unnest(range(${rowsMade})) AS ${at}, ${unnested.join(', ')} FROM ${input.from}`,
    {
      order: input.order.length > 0 ? [...input.order, position] : [],
    },
  );
  rows.rows.count = count;
  const columns = lists.map(({ name, elementType }, index): Computed => ({
    name: step.as ?? name,
    type: elementType ?? 'STRING',
    sql: items[index],
  }));
  if (step.position !== undefined)
    columns.push({ name: step.position, type: 'INTEGER', sql: `if(${length} > 0, ${at}, NULL)` });
  return withColumns(rows, columns);
};
