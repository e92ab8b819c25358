import { AssayError, quote } from '#contract';
import { explainResourceError, isNested, type Plan, storeFields } from '#tables';
import { planLogicalTypes } from './logical-types.js';
import { nanosecondWarnings } from './lost-nanoseconds.js';
import { readRangeIndex } from './pandas-index.js';
import { rawCopy } from './raw-copy.js';
import {
  flatFields,
  leavesOf,
  type ParquetField,
  readSchema,
  relationOf,
  type SchemaNode,
} from './schema.js';
import { wideDecimalPlan } from './wide-decimals.js';
import { readWriterMetadata, type WriterMetadata } from './writer-metadata.js';
import { checkColumnCount, theFile } from '../../common/errors.js';
import type { FileContext, Source } from '../../common/source.js';

const isWideDecimal = ({ lossyType }: SchemaNode): boolean => lossyType === 'WIDE_DECIMAL';

export async function openParquet(context: FileContext): Promise<Source> {
  const { session, file } = context;
  const root = await orUnreadable(context, readSchema(session, file.path));
  return parquetSource(context, root, await orUnreadable(context, readWriterMetadata(session, file.path)));
}

export async function parquetSource(
  context: FileContext,
  root: SchemaNode,
  metadata: WriterMetadata,
): Promise<Source> {
  const { session, file, limits } = context;
  checkColumnCount(file, root.children.length, limits);
  const wide = leavesOf(root).filter(isWideDecimal);
  const relation = relationOf(wide.length > 0 ? await rawCopy(session, file.path, wide) : file.path, root);
  const fields = await orUnreadable(context, flatFields(session, relation, root));
  checkColumnCount(file, fields.length, limits);
  const logical = planLogicalTypes(file, root, fields, metadata);
  const planned = fields.map((field, at) => ({
    ...field,
    plan: planIfWideDecimal(context, field) ?? logical.plans[at],
  }));

  // Every page is decoded once here, so that damage is blamed on this file and not on a later step.
  const check = context.isPreview ? 'NULL' : 'max(hash(*COLUMNS(*)))';
  const [[rowCount]] = await orUnreadable(
    context,
    session.rows<[bigint]>(`SELECT count(*), ${check} FROM ${relation}`),
  );

  const stored = await storeFields(session, relation, planned);
  const index = readRangeIndex(metadata.pandas, Number(rowCount));
  const columns = [
    ...stored.columns.map(({ name, sql, ...holds }) => ({ name, sql, holds })),
    ...index.columns,
  ];
  checkColumnCount(file, columns.length, limits);
  for (const warning of [
    ...stored.warnings,
    ...logical.warnings,
    ...index.warnings,
    ...(await nanosecondWarnings(session, file.path, root)),
  ])
    context.warn(warning);
  return {
    relation,
    columns,
    lineSql: '(file_row_number + 1)',
    decimalMark: undefined,
    detected: { format: 'PARQUET' },
  };
}

function planIfWideDecimal(
  { session, file }: FileContext,
  { name, type, node }: ParquetField,
): Plan | undefined {
  const wide = leavesOf(node).find(isWideDecimal);
  if (!wide) return undefined;
  if (!isNested(type)) return wideDecimalPlan(session, wide.scale);
  throw new AssayError(
    'UNSUPPORTED_FILE',
    `${theFile(file)} has decimals of more than 38 digits nested in ${quote(name)}. Save them as text or with fewer digits.`,
  );
}

/** DuckDB's own message is not passed on, since it has the server's path. */
async function orUnreadable<T>({ session, file }: FileContext, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (cause) {
    const message = `${theFile(file)} cannot be read as Parquet: it is damaged, truncated or encrypted. Save it again, without encryption, and send all of it.`;
    throw (
      explainResourceError(cause, session.options) ?? new AssayError('UNREADABLE_FILE', message, { cause })
    );
  }
}
