import { columnIndex, type MergedRange } from '../workbook/sheet.js';

const TAG = 'mergeCell';
const RANGE =
  /<(?:\w+:)?mergeCell\s[^<>]*?ref\s*=\s*["']\$?([A-Z]{1,3})\$?(\d+):\$?([A-Z]{1,3})\$?(\d+)["']/gi;
const MAX_TAG_BYTES = 1024;

/** The ranges come after all the cells. Searching the bytes for them takes a small part of the time of parsing. */
export async function readMergedRanges(chunks: AsyncIterable<Buffer>): Promise<MergedRange[]> {
  const ranges: MergedRange[] = [];
  let rest = '';
  for await (const chunk of chunks) {
    // XML has no zero bytes, except in UTF-16.
    const text = rest + chunk.toString('latin1').replaceAll('\0', '');
    const lastTag = Math.max(0, text.lastIndexOf('<'));
    rest = text.slice(lastTag, lastTag + MAX_TAG_BYTES);
    if (!text.includes(TAG)) continue;
    for (const [, column, line, lastColumn, lastLine] of text.slice(0, lastTag).matchAll(RANGE)) {
      ranges.push({
        line: Number(line),
        column: columnIndex(column),
        lastLine: Number(lastLine),
        lastColumn: columnIndex(lastColumn),
      });
    }
  }
  return ranges;
}
