import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import {
  type DuckDBDateValue,
  type DuckDBDecimalValue,
  type DuckDBListValue,
  type DuckDBTimestampValue,
  type DuckDBType,
  DuckDBTypeId,
  type DuckDBValue,
} from '@duckdb/node-api';
import * as arrow from '@uwdata/flechette';
import { fieldsOf, identifier, type LocalTable, scan, type Session } from '#tables';
import { type Block, describeMessage, fileEnding, MAGIC, PREFIX_BYTES } from '../arrow-ipc/framing.js';
import { streamColumns } from './stream-columns.js';

interface ArrowColumn {
  /** What the schema declares. */
  type: arrow.DataType;
  /** What the buffers are built as. The library would build dates and times from milliseconds, which is inexact. */
  storage: arrow.DataType;
  convert(value: DuckDBValue): unknown;
}

/** A record batch ends once it has about this many bytes. */
const BATCH_BYTES = 2 ** 22;
const VALUE_BYTES = 8;

/** Writes an uncompressed Arrow IPC file, which is also Feather version 2, a record batch at a time. */
export async function writeArrow(session: Session, table: LocalTable, path: string): Promise<void> {
  const columns = (await fieldsOf(session, scan(table))).map(({ type }) => arrowColumn(type));
  const names = table.columns.map(({ name }) => name);
  const [schema] = messagesOf(
    columns.map(({ type }) => arrow.columnFromArray([], type)),
    names,
  );

  async function* batches(): AsyncGenerator<unknown[][]> {
    let [values, bytes] = [columns.map((): unknown[] => []), 0];
    for await (const chunk of streamColumns(session, table, names.map(identifier))) {
      columns.forEach((column, at) =>
        chunk.visitColumnValues(at, (value) => {
          const converted = value === null ? null : column.convert(value);
          values[at].push(converted);
          bytes += sizeOf(converted);
        }),
      );
      if (bytes < BATCH_BYTES) continue;
      yield values;
      [values, bytes] = [columns.map(() => []), 0];
    }
    if (bytes > 0) yield values;
  }

  async function* bytes(): AsyncGenerator<Buffer> {
    const start = Buffer.concat([MAGIC, Buffer.alloc(2), schema]);
    yield start;
    const blocks: Block[] = [];
    let offset = start.length;
    for await (const values of batches()) {
      const [, batch] = messagesOf(
        columns.map(({ storage }, at) => arrow.columnFromArray(values[at], storage)),
        names,
      );
      const metadataBytes = PREFIX_BYTES + batch.readInt32LE(4);
      blocks.push({ offset, metadataBytes, bodyBytes: batch.length - metadataBytes });
      offset += batch.length;
      yield batch;
    }
    yield fileEnding(schema, blocks);
  }

  await pipeline(bytes, createWriteStream(path));
}

function sizeOf(value: unknown): number {
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + sizeOf(item), VALUE_BYTES);
  return VALUE_BYTES + (typeof value === 'string' ? value.length : 0);
}

/** The schema message, and then the record batch, if there are rows. */
function messagesOf(columns: arrow.Column<unknown>[], names: readonly string[]): Buffer[] {
  const table = arrow.tableFromColumns(
    columns.map((column, at): [string, arrow.Column<unknown>] => [names[at], column]),
  );
  const encoded = arrow.tableToIPC(table, { format: 'stream' }) as Uint8Array;
  const stream = Buffer.from(encoded.buffer, encoded.byteOffset, encoded.length);
  const messages: Buffer[] = [];
  for (let at = 0, length; (length = stream.readInt32LE(at + 4)) > 0;) {
    const end = at + PREFIX_BYTES + length + describeMessage(stream.subarray(at + PREFIX_BYTES)).bodyBytes;
    messages.push(stream.subarray(at, end));
    at = end;
  }
  return messages;
}

function arrowColumn(type: DuckDBType): ArrowColumn {
  const plain = (same: arrow.DataType): ArrowColumn => ({
    type: same,
    storage: same,
    convert: (value) => value,
  });
  const inMicroseconds = (declared: arrow.DataType): ArrowColumn => ({
    type: declared,
    storage: arrow.int64(),
    convert: (value: DuckDBTimestampValue) => value.micros,
  });
  switch (type.typeId) {
    case DuckDBTypeId.BOOLEAN:
      return plain(arrow.bool());
    case DuckDBTypeId.BIGINT:
      return plain(arrow.int64());
    case DuckDBTypeId.DOUBLE:
      return plain(arrow.float64());
    case DuckDBTypeId.VARCHAR:
      return plain(arrow.utf8());
    case DuckDBTypeId.DECIMAL:
      return {
        ...plain(arrow.decimal128(type.width, type.scale)),
        convert: (value: DuckDBDecimalValue) => value.value,
      };
    case DuckDBTypeId.DATE:
      return {
        type: arrow.dateDay(),
        storage: arrow.int32(),
        convert: (value: DuckDBDateValue) => value.days,
      };
    case DuckDBTypeId.TIME:
      return inMicroseconds(arrow.timeMicrosecond());
    case DuckDBTypeId.TIMESTAMP:
      return inMicroseconds(arrow.timestamp(arrow.TimeUnit.MICROSECOND));
    case DuckDBTypeId.LIST: {
      const element = arrowColumn(type.valueType);
      return {
        type: arrow.list(arrow.field('item', element.type)),
        storage: arrow.list(element.storage),
        convert: ({ items }: DuckDBListValue) =>
          items.map((item) => (item === null ? null : element.convert(item))),
      };
    }
    default:
      throw new Error(`No column is stored as ${type.toString()}.`);
  }
}
