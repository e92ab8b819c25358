import { rm } from 'node:fs/promises';
import { AssayError } from '#contract';
import { warningsOf } from '#tables';
import { checkColumnCount, noRowsError } from '../../common/errors.js';
import type { FileContext, Source } from '../../common/source.js';
import { elementsOf } from './sniff-json.js';
import { readingOf } from './json-columns.js';
import { JsonStream } from './json-stream.js';
import { KeyNode } from './key-tree.js';
import { findLayout } from './find-layout.js';
import type { Layout } from './layout.js';
import { LineFile } from './scratch-file.js';
import { Records } from './record-reader.js';
import { RowWriter } from './row-writer.js';
import { transpose } from './transpose.js';

// A lone object with more values than this is a document, such as a code book, and not a record.
const MAX_LONE_COLUMNS = 250;

interface Written {
  file: LineFile;
  writer: RowWriter;
  header: string | undefined;
  encoding: string;
}

/**
 * One pass finds each value's place and kind, and writes it, untouched, into a field of a scratch file.
 * DuckDB decodes the fields. Its own JSON reader has no line numbers, and guesses at long numbers.
 */
export async function openJson(context: FileContext): Promise<Source> {
  const layout = withHeaderOption(context, await findLayout(context));
  const root = new KeyNode('');
  checkColumnCount(context.file, layout.names?.length ?? 0, context.limits);
  for (const name of layout.names ?? []) root.append(name);
  const { file, writer, header, encoding } = await writeTable(context, layout, root);
  if (header) nameColumns(context, root, header);
  const nodes = root.columns();
  if (file.lineCount === 0 || nodes.length === 0) throw noRowsError(context.file);

  const readings = nodes.map((node) => ({
    name: node.path,
    ...readingOf(node, node.field ? `f${node.field}` : 'CAST(NULL AS VARCHAR)'),
  }));
  for (const warning of [layout.warning ?? [], warningsOf(readings)].flat()) context.warn(warning);
  if (writer.hasMendedText) {
    const message = 'Some strings had half of a character, such as \\ud83d alone. It is stored as \ufffd.';
    context.warn({ code: 'CHARACTERS_REPLACED', message });
  }
  const types = new Map(nodes.map(({ field }, at) => [field, readings[at].fieldType]));
  const fields = Array.from(
    { length: writer.fieldCount },
    (_, at) => [`f${at + 1}`, types.get(at + 1) ?? 'VARCHAR'] as const,
  );
  return {
    relation: file.relation([['line', 'BIGINT'], ...fields]),
    columns: readings.map(({ name, sql, holds }) => ({ name, sql, holds })),
    lineSql: 'line',
    decimalMark: '.',
    detected: {
      format: layout.place.in === 'SEQUENCE' ? 'JSON_LINES' : 'JSON',
      encoding,
      ...(layout.rowKind === 'ARRAYS' && !layout.names && { headerRow: header ? 1 : 0 }),
    },
  };
}

function withHeaderOption({ options: { headerRow } }: FileContext, layout: Layout): Layout {
  if (layout.rowKind !== 'ARRAYS' || layout.names) return { ...layout, startsWithHeader: false };
  if (headerRow !== undefined && headerRow > 1)
    throw new AssayError(
      'INVALID_REQUEST',
      'headerRow: for JSON arrays it is 1 (the first has the names) or 0 (none has).',
    );
  return headerRow === undefined ? layout : { ...layout, startsWithHeader: headerRow > 0 };
}

function nameColumns(context: FileContext, root: KeyNode, header: string): void {
  const names = elementsOf(header).map((text) =>
    text.startsWith('"') ? (JSON.parse(text) as string) : text,
  );
  names.forEach((name, at) => ((root.children[at] ?? root.append('')).name = name));
  checkColumnCount(context.file, root.columns().length, context.limits);
  if (context.options.headerRow !== undefined) return;
  const message = 'The first array was read as the column names. If it is data, set headerRow to 0.';
  context.warn({ code: 'JSON_LAYOUT_GUESSED', message });
}

async function writeTable(context: FileContext, layout: Layout, root: KeyNode): Promise<Written> {
  if (layout.place.in !== 'STRANDS') return writeUntilSettled(context, layout, root);
  const { path, encoding } = await transpose(context, layout.place.strands);
  const byRow = { ...context, file: { ...context.file, path }, options: { encoding: 'utf-8' } };
  const written = await writeUntilSettled(byRow, layout, root);
  await rm(path);
  return { ...written, encoding };
}

async function writeUntilSettled(context: FileContext, layout: Layout, root: KeyNode): Promise<Written> {
  const first = await writeRows(context, layout, root);
  const isDocument =
    layout.place.in === 'ONE_OBJECT' &&
    root.columns().length > Math.max(MAX_LONE_COLUMNS, root.children.length);
  if (!first.writer.isStale && !isDocument) return first;
  if (isDocument) for (const child of root.children) child.isWhole = true;
  await rm(first.file.path);
  root.forgetFields();
  // The first pass has seen every key, and said all there is to say.
  return writeRows({ ...context, reject: () => undefined, warn: () => undefined }, layout, root);
}

function writeRows(context: FileContext, layout: Layout, root: KeyNode): Promise<Written> {
  return JsonStream.use(context, (stream) =>
    LineFile.write(context.session.newPath('txt'), async (file) => {
      const writer = new RowWriter(context, root, layout.rowKind, file);
      const records = new Records(context, stream, layout, writer);
      await records.read();
      return { file, writer, header: records.header, encoding: stream.encoding() };
    }),
  );
}
