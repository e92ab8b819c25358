import type { ReadOptions } from '#contract';
import type { GridRow } from './grid-row.js';

const SAMPLE_ROWS = 200;
const SAMPLE_CELLS = 400_000;

/** The rows from which a layout is detected. They start at the line that the options name, however far down that is. */
export async function sampleRows<Row extends GridRow>(
  batches: AsyncIterable<readonly Row[]>,
  options: ReadOptions,
): Promise<Row[]> {
  const firstLine = options.headerRow || (options.headerRow === 0 && options.dataRow) || 1;
  const sample: Row[] = [];
  let filled = 0;
  let cells = 0;
  for await (const rows of batches) {
    for (const row of rows) {
      const isEmpty = row.fields.every((cell) => cell === '');
      // Consecutive blank rows are collapsed into one.
      if (row.line < firstLine || (isEmpty && sample.at(-1)?.fields.every((cell) => cell === ''))) continue;
      sample.push(row);
      cells += row.fields.length;
      if ((filled += Number(!isEmpty)) === SAMPLE_ROWS || (cells > SAMPLE_CELLS && filled > 2)) return sample;
    }
  }
  return sample;
}
