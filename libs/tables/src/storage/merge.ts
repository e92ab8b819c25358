import { type Column, foldCase } from '#contract';
import { asTheyAre, namesOf, rowCountOf } from '#manifest';
import { columnsOfFile } from './file-columns.js';
import { type LocalPart, type LocalRange, pathsOf, tableOfParts } from './local-table.js';
import type { PartWriter } from './part-writer.js';
import { scan } from './scan.js';
import { fitToRanges } from './write-columns.js';
import { writePart } from './write-part.js';

export interface MergeRequest {
  /** The first has every column that the others have, in the same type. */
  ranges: LocalRange[];
  /** Those of the file that the result will stand beside. */
  rowGroups?: number[];
}

/** Writes ranges as one file, with every value in the type that it has. */
export async function mergeRanges(
  session: PartWriter,
  { ranges, rowGroups }: MergeRequest,
): Promise<LocalPart> {
  const table = { columns: storedColumnsOf(ranges), ranges };
  const rowCount = rowCountOf(table);
  const part = await writePart(session, `FROM ${scan(table, { asStored: true })}`, table.columns.length);
  const frame = { columns: [], ranges: [{ rowCount, files: [], rowGroups }] };
  return {
    path: pathsOf(await fitToRanges(session, frame, tableOfParts(table.columns, [part])))[0],
    rowCount,
  };
}

/** The columns that the first range holds. The types are placeholders, which a scan `asStored` ignores. */
export function storedColumnsOf([{ files }]: readonly LocalRange[]): Column[] {
  return files.flatMap(({ path, fields }) => {
    const held = columnsOfFile(path);
    return (fields ?? asTheyAre(namesOf([...held.values()])))
      .filter(([, field]) => held.has(foldCase(field)))
      .map(([name]): Column => ({ name, type: 'STRING' }));
  });
}
