import { type Approximation, isNumeric } from '#contract';
import type { ProfiledColumn } from './profile-batch.js';

/** The numeric columns or, if there are too many, the first ones that are not constant. */
export function chooseNumeric(
  columnStats: readonly ProfiledColumn[],
  maxColumns: number,
  code: 'CORRELATION_COLUMNS_CAPPED' | 'SAMPLE_COLUMNS_CAPPED',
): { chosen: ProfiledColumn[]; approximations: Approximation[] } {
  const numeric = columnStats.filter(({ column }) => isNumeric(column.type));
  if (numeric.length <= maxColumns) return { chosen: numeric, approximations: [] };
  const chosen = numeric.filter(({ profile }) => profile.min !== profile.max).slice(0, maxColumns);
  const subject = code === 'SAMPLE_COLUMNS_CAPPED' ? 'The sample has' : 'The correlations have';
  const message = `${subject} ${chosen.length} of the ${numeric.length} numeric columns: the first that vary. To see others, select them and profile the result.`;
  return { chosen, approximations: [{ code, message }] };
}
