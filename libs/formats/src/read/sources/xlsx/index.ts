import type { FileContext } from '../../common/source.js';
import type { OpenSheet } from './open-sheet.js';

export type { OpenSheet };

/** The chosen sheet of an xlsx workbook, with each cell as canonical text. */
export async function openSheet(context: FileContext): Promise<OpenSheet> {
  return (await import('./open-sheet.js')).openChosenSheet(context);
}
