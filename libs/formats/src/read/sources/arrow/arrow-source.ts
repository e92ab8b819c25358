import { DuckDBDataChunk } from '@duckdb/node-api';
import type { Batch, Schema, Table } from '@uwdata/flechette';
import { AssayError, quote } from '#contract';
import { explainResourceError, writePart } from '#tables';
import { damagedError, isSystemError } from '../../common/archive-errors.js';
import { checkColumnCount, noRowsError, theFile } from '../../common/errors.js';
import type { FileContext, Source } from '../../common/source.js';
import { parquetSource } from '../parquet/parquet-source.js';
import { readSchema } from '../parquet/schema.js';
import { parsePandasMetadata } from '../parquet/writer-metadata.js';
import { checkBatch } from './check-batch.js';
import { convertOrNull, mappingOf, UnsupportedArrowType, type ValueMapping } from './duckdb-values.js';
import { readRecordBatches } from './record-batches.js';

const CHUNK_ROWS = 2048;
const STAGING_TABLE = 'arrow_rows';

/** Copies the rows to Parquet, so that both formats store each type in the same way. */
export async function openArrow(context: FileContext): Promise<Source> {
  const { session, file } = context;
  const { path, schema } = await copyToParquet(context);
  const root = await readSchema(session, path);
  root.children.forEach((node, at) => (node.name = schema.fields[at].name ?? ''));
  const metadata = {
    arrowFields: schema.fields,
    pandas: parsePandasMetadata(schema.metadata?.get('pandas')),
  };
  const source = await parquetSource({ ...context, file: { ...file, path } }, root, metadata);
  return { ...source, detected: { format: 'ARROW' } };
}

async function copyToParquet(context: FileContext): Promise<{ path: string; schema: Schema }> {
  const { session, file } = context;
  const tables = readRecordBatches(context);
  try {
    const { schema } = (await tables.next()).value as Table;
    const mappings = mappingsOf(schema, context);
    const columns = mappings.map(({ type }, at) => `c${at} ${type.toString()}`);
    await session.run(`CREATE TABLE ${STAGING_TABLE} (${columns.join(', ')})`);
    await appendAll(tables, mappings, context);
    return { ...(await writePart(session, `SELECT * FROM ${STAGING_TABLE}`, mappings.length)), schema };
  } catch (error) {
    if (isSystemError(error)) throw error;
    throw (
      explainResourceError(error, session.options) ?? damagedError(file, 'an Arrow or Feather file', error)
    );
  } finally {
    await tables.return(undefined);
    await session.drop(STAGING_TABLE);
  }
}

function mappingsOf({ fields, endianness }: Schema, { file, limits }: FileContext): ValueMapping[] {
  if (fields.length === 0) throw noRowsError(file);
  checkColumnCount(file, fields.length, limits);
  const unsupported = (what: string): AssayError =>
    new AssayError(
      'UNSUPPORTED_FILE',
      `${theFile(file)} has ${what}, which cannot be read. Export the table as CSV or Parquet.`,
    );
  if (endianness) throw unsupported('big-endian numbers');
  return fields.map(({ name, type }) => {
    try {
      return mappingOf(type);
    } catch (error) {
      throw error instanceof UnsupportedArrowType
        ? unsupported(`${error.message} in column ${quote(name)}`)
        : error;
    }
  });
}

async function appendAll(
  tables: AsyncIterable<Table>,
  mappings: readonly ValueMapping[],
  { session, isPreview }: FileContext,
): Promise<void> {
  const appender = await session.connection.createAppender(STAGING_TABLE);
  // One chunk is reused, since its memory is freed only when the garbage collector finds it.
  const chunk = DuckDBDataChunk.create(mappings.map(({ type }) => type));
  try {
    for await (const table of tables) {
      for (const batches of recordBatchesOf(table)) {
        for (let start = 0; start < batches[0].length; start += CHUNK_ROWS) {
          chunk.reset();
          const rowCount = (chunk.rowCount = Math.min(CHUNK_ROWS, batches[0].length - start));
          batches.forEach((batch, at) => {
            const values = new Array<ReturnType<typeof convertOrNull>>(rowCount);
            for (let row = 0; row < rowCount; row++)
              values[row] = convertOrNull(mappings[at], batch.at(start + row));
            chunk.setColumnValues(at, values);
          });
          appender.appendDataChunk(chunk);
          if (isPreview) return;
        }
      }
    }
  } finally {
    appender.closeSync();
  }
}

/** Each record batch, as its columns. The library drops empty batches. */
function recordBatchesOf({ children }: Table): Batch<unknown>[][] {
  return children[0].data.map(({ length }, index) => {
    const batches = children.map(({ data }) => data[index] as Batch<unknown>);
    if (batches.some((batch) => batch.length !== length))
      throw new RangeError('The columns differ in length.');
    batches.forEach(checkBatch);
    return batches;
  });
}
