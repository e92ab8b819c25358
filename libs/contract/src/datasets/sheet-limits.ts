import { AssayError } from '../common/errors.js';

/** Excel's limits. The header takes one of its 1,048,576 rows. */
export const SHEET_LIMITS = { rows: 1_048_575, columns: 16_384, cellLength: 32_767 } as const;

export function checkFitsSheet(rows: number, columns: number): void {
  for (const [what, count] of [
    ['rows', rows],
    ['columns', columns],
  ] as const) {
    if (count <= SHEET_LIMITS[what]) continue;
    throw new AssayError(
      'TOO_LARGE',
      `The dataset has ${count} ${what}, and a sheet holds ${SHEET_LIMITS[what]}. Export it as CSV, Parquet or Arrow, or select fewer ${what}.`,
    );
  }
}
