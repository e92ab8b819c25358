import { AssayError, type Warning } from '#contract';
import { columnOf, storedType } from '../column-types.js';
import { type LocalTable, writePart } from '../local-table.js';
import { explainResourceError, type Progress, type Session } from '../session.js';
import { identifier, literals } from '../sql.js';

export interface SourceFile {
  name: string | null;
  path: string;
}

export interface ReadOutcome {
  table: LocalTable;
  warnings: Warning[];
}

/** Turns CSV files into one table. */
export async function readFiles(
  session: Session,
  files: readonly SourceFile[],
  onProgress: Progress,
): Promise<ReadOutcome> {
  const source = `read_csv(${literals(files.map((file) => file.path))}, sample_size = -1, union_by_name = true, hive_partitioning = false)`;
  try {
    const described = await session.run(`SELECT * FROM ${source} LIMIT 0`);
    const columns = described.columnNames().map((name, index) => columnOf(name, described.columnType(index)));
    const values = columns.map(
      (column) => `CAST(${identifier(column.name)} AS ${storedType(column)}) AS ${identifier(column.name)}`,
    );
    const part = await writePart(
      session,
      `SELECT ${values.join(', ')} FROM ${source}`,
      columns.length,
      onProgress,
    );
    if (part.rowCount === 0)
      throw new AssayError('EMPTY_FILE', 'The file has no rows. Send a table with a header and rows.');
    return { table: { columns, parts: [part] }, warnings: [] };
  } catch (error) {
    throw (
      explainResourceError(error, session.options) ??
      new AssayError(
        'UNREADABLE_FILE',
        'The file cannot be read as CSV. Save it as UTF-8 CSV and send it again.',
      )
    );
  }
}
