import { rm } from 'node:fs/promises';
import { AssayError } from '#contract';
import { warningsOf } from '#tables';
import { checkColumnCount, noRowsError } from '../../common/errors.js';
import type { FileContext, Source } from '../../common/source.js';
import { elementsOf } from './sniff-json.js';
import { columnOf } from './json-columns.js';
import { JsonStream } from './json-stream.js';
import { KeyNode } from './key-tree.js';
import { findJsonLayout } from './find-layout.js';
import type { JsonLayout } from './layout.js';
import { STRING } from './scanner.js';
import { ScratchFile } from './scratch-file.js';
import { RecordReader } from './record-reader.js';
import { KEY_FIELD, RowWriter } from './row-writer.js';
import { transpose } from './transpose.js';

// A lone object with more values than this is a document, such as a code book, and not a record.
const MAX_LONE_COLUMNS = 250;

interface Written {
  file: ScratchFile;
  writer: RowWriter;
  header: string | undefined;
  encoding: string;
}

/**
 * One pass finds each value's position and kind, and copies its raw text into a field of a scratch file.
 * DuckDB decodes the fields. Its own JSON reader gives no line numbers, and can change long numbers.
 */
export async function openJson(context: FileContext): Promise<Source> {
  const layout = withHeaderOption(context, await findJsonLayout(context));
  const root = new KeyNode('');
  checkColumnCount(context.file, layout.names?.length ?? 0, context.limits);
  for (const name of layout.names ?? []) root.append(name);
  const { file, writer, header, encoding } = await writeTable(context, layout, root);
  if (header) nameColumns(context, root, header);
  const nodes = root.columns();
  if (file.lineCount === 0 || nodes.length === 0) throw noRowsError(context.file);
  if (layout.hasKeyColumn) nodes.unshift(keyColumn(nodes));

  const columns = nodes.map((node) => ({
    name: node.path,
    ...columnOf(node, node.field ? `f${node.field}` : 'CAST(NULL AS VARCHAR)'),
  }));
  for (const warning of [layout.warnings ?? [], warningsOf(columns)].flat()) context.warn(warning);
  if (writer.hasReplacedSurrogates) {
    const message = 'Some strings had half of a character, such as \\ud83d alone. It is stored as \ufffd.';
    context.warn({ code: 'CHARACTERS_REPLACED', message });
  }
  const types = new Map(nodes.map(({ field }, at) => [field, columns[at].fieldType]));
  const fields = Array.from(
    { length: writer.fieldCount },
    (_, at) => [`f${at + 1}`, types.get(at + 1) ?? 'VARCHAR'] as const,
  );
  return {
    relation: file.relation([['line', 'BIGINT'], ...fields]),
    columns: columns.map(({ name, sql, holds }) => ({ name, sql, holds })),
    lineSql: 'line',
    decimalMark: '.',
    detected: {
      format: isSequence(layout) ? 'JSON_LINES' : 'JSON',
      encoding,
      ...(layout.rowKind === 'ARRAYS' && !layout.names && { headerRow: header ? 1 : 0 }),
    },
  };
}

const isSequence = ({ location }: JsonLayout): boolean =>
  location.in === 'SEQUENCE' || (location.in === 'PATH' && location.isSequence === true);

/** A record's own "index" keeps its name. */
function keyColumn(others: readonly KeyNode[]): KeyNode {
  const taken = new Set(others.map(({ path }) => path.toLowerCase()));
  let name = 'index';
  for (let count = 2; taken.has(name); count++) name = `index_${count}`;
  return Object.assign(new KeyNode(name), { kinds: STRING, field: KEY_FIELD });
}

function withHeaderOption({ options: { headerRow } }: FileContext, layout: JsonLayout): JsonLayout {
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

async function writeTable(context: FileContext, layout: JsonLayout, root: KeyNode): Promise<Written> {
  if (layout.location.in !== 'COLUMNS') return writeInOneOrTwoPasses(context, layout, root);
  const { path, encoding } = await transpose(context, layout.location.sources);
  const byRow = { ...context, file: { ...context.file, path }, options: { encoding: 'utf-8' } };
  const written = await writeInOneOrTwoPasses(byRow, layout, root);
  await rm(path);
  return { ...written, encoding };
}

async function writeInOneOrTwoPasses(
  context: FileContext,
  layout: JsonLayout,
  root: KeyNode,
): Promise<Written> {
  const first = await writeRows(context, layout, root);
  const isDocument =
    layout.location.in === 'ONE_OBJECT' &&
    root.columns().length > Math.max(MAX_LONE_COLUMNS, root.children.length);
  if (!first.writer.needsSecondPass && !isDocument) return first;
  if (isDocument) for (const child of root.children) child.isKeptAsJson = true;
  await rm(first.file.path);
  root.resetFields();
  // The first pass has seen every key, and reported all warnings and rejected rows.
  return writeRows({ ...context, reject: () => undefined, warn: () => undefined }, layout, root);
}

function writeRows(context: FileContext, layout: JsonLayout, root: KeyNode): Promise<Written> {
  return JsonStream.use(context, (stream) =>
    ScratchFile.write(context.session.newPath('txt'), async (file) => {
      const writer = new RowWriter(context, root, layout.rowKind, file, layout.hasKeyColumn ?? false);
      const reader = new RecordReader(context, stream, layout, writer);
      await reader.read();
      return { file, writer, header: reader.header, encoding: stream.encoding() };
    }),
  );
}
