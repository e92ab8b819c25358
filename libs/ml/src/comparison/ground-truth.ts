import { AssayError, type Column, quote, quoteAll } from '#contract';
import { asCategorical, valuesOf } from '../data/frame-columns.js';
import { labelOf } from '../data/labels.js';
import type { FrameColumn, FrameSource } from '../frame.js';
import { isUsable } from '../numbers.js';
import type { LabelSet } from './label-set.js';

const UNKNOWN = -1;
const MAX_EXAMPLES = 5;

/** The rows that can be scored, and their true values. */
export interface GroundTruth {
  /** 1 for each row of the source that can be scored. */
  mask: Uint8Array;
  /** One per scorable row: its value, or its index into the labels. */
  values: Float64Array;
  droppedRowCount: number;
  unknownLabelRowCount: number;
  unknownLabels: string[];
}

export async function readGroundTruth(
  source: FrameSource,
  column: Column,
  labels: LabelSet | null,
  chosen: Uint8Array | undefined,
): Promise<GroundTruth> {
  const mask = new Uint8Array(source.rowCount);
  const values = new Float64Array(chosen?.reduce((count, flag) => count + flag, 0) ?? source.rowCount);
  const unknown = new Set<string>();
  let [start, kept, droppedRowCount, unknownLabelRowCount] = [0, 0, 0, 0];
  for await (const frame of source.read([{ name: column.name, kind: labels ? 'categorical' : 'numeric' }])) {
    const [cells] = frame.columns;
    const decoded = labels ? labelIndexes(cells, column, labels) : valuesOf(cells);
    for (let row = 0; row < frame.rowCount; row++) {
      if (chosen && !chosen[start + row]) continue;
      if (!isUsable(decoded[row])) droppedRowCount++;
      else if (cells.kind === 'categorical' && decoded[row] === UNKNOWN) {
        unknownLabelRowCount++;
        if (unknown.size < MAX_EXAMPLES) unknown.add(cells.levels[cells.codes[row]]);
      } else {
        mask[start + row] = 1;
        values[kept++] = decoded[row];
      }
    }
    start += frame.rowCount;
  }
  const unknownLabels = [...unknown];
  if (kept === 0) throw nothingToScore(column, labels, unknownLabels);
  return { mask, values: values.subarray(0, kept), droppedRowCount, unknownLabelRowCount, unknownLabels };
}

function labelIndexes(cells: FrameColumn, { type }: Column, labels: LabelSet): Float64Array {
  const { codes, levels } = asCategorical(cells);
  const ofLevel = levels.map((level) => {
    const label = labelOf(level, type);
    return label === null ? NaN : labels.indexOf(label);
  });
  return new Float64Array(codes).map((code) => (code < 0 ? NaN : ofLevel[code]));
}

function nothingToScore({ name }: Column, labels: LabelSet | null, unknown: readonly string[]): AssayError {
  const target = `The target ${quote(name)}`;
  if (!labels || unknown.length === 0) {
    return new AssayError('TOO_FEW_ROWS', `${target} is missing in every row. Choose rows that have it.`);
  }
  return new AssayError(
    'INVALID_VALUE',
    `${target} holds values such as ${quoteAll(unknown)}, but the models know only ` +
      `${quoteAll(labels.labels.map(String))}. Recode it, or name another column.`,
  );
}
