import type { Warning } from '#contract';
import { checkColumnCount } from '../../common/errors.js';
import type { FileContext, Rejection } from '../../common/source.js';
import type { Layout } from '../../grid/layout.js';
import { type NormalizedCopy, writeNormalizedCopy } from '../../grid/normalized-copy.js';
import { RowWidths } from '../../grid/row-widths.js';
import type { Dialect } from './dialect.js';
import { TextMarks } from './text-marks.js';
import type { CsvRecord } from './tokenizer.js';

const MAX_HELD_CHARACTERS = 2 ** 22;

/**
 * Copies a file's rows. Whether short or long rows are errors or the writer's habit depends on the whole file, so
 * if the first pass finds a habit that the sample did not show, a second one reads the file by it.
 */
export async function copyRows(
  records: (context: FileContext) => AsyncIterable<CsvRecord[]>,
  { sample, layout, dialect }: { sample: readonly CsvRecord[]; layout: Layout; dialect: Dialect },
  context: FileContext,
): Promise<NormalizedCopy> {
  const { options, file, limits } = context;
  const copy = async (revised: Layout, pass: FileContext, widths?: RowWidths): Promise<NormalizedCopy> => {
    checkColumnCount(file, revised.names.length, limits);
    const marks = new TextMarks(sample, revised, options);
    const written = await writeNormalizedCopy(records(pass), revised, pass, {
      onRow: (row) => widths?.add(row),
      onKept: (row) => marks.add(row),
      keepsEmptyText: marks.verbatim,
    });
    return { ...written, columns: marks.apply(written.columns, pass) };
  };
  // Between spaces, a missing value leaves no trace of its column, and a space in a value adds a field.
  const gain = !options.strict && dialect.delimiter !== ' ' && dialect.delimiter !== undefined;
  const may = { gain, pad: gain && options.padShortRows === undefined };
  const inSample = new RowWidths(layout);
  for (const row of sample) if (row.line <= layout.lastSampledLine) inSample.add(row);
  const first = inSample.revise(may);
  if (options.strict) return copy(first, context);

  const inFile = new RowWidths(layout);
  const held = { rejections: [] as Rejection[], characters: 0, warnings: [] as Warning[] };
  const reject = (rejection: Rejection): void => {
    held.characters += rejection.text.length + rejection.reason.length;
    if (held.characters <= MAX_HELD_CHARACTERS) held.rejections.push(rejection);
  };
  const written = await copy(
    first,
    { ...context, reject, warn: (warning) => held.warnings.push(warning) },
    inFile,
  );
  const found = inFile.revise(may);
  const second = {
    ...(found.names.length > first.names.length ? found : first),
    padsShortRows: first.padsShortRows || found.padsShortRows,
    allowsEmptyExtras: first.allowsEmptyExtras || found.allowsEmptyExtras,
  };
  const isSame = (['names', 'padsShortRows', 'allowsEmptyExtras'] as const).every(
    (key) => second[key] === first[key],
  );
  if (held.characters > MAX_HELD_CHARACTERS || !isSame) return copy(second, context);
  for (const warning of held.warnings) context.warn(warning);
  for (const rejection of held.rejections) context.reject(rejection);
  return written;
}
