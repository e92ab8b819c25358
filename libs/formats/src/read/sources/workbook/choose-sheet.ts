import { AssayError, quote, quoteAll } from '#contract';
import { noRowsError, theFile } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import type { GridRow } from '../../grid/grid-row.js';
import type { SheetTab } from './sheet.js';
import { likeliestSheet } from './sheet-scores.js';

const MAX_NAMED = 50;

const names = (sheets: readonly SheetTab[]): string =>
  quoteAll(
    sheets.map(({ name }) => name),
    MAX_NAMED,
  );

/** `headOf` gives a sheet's first rows, as `SheetHead` collects them. */
export async function chooseSheet<Tab extends SheetTab>(
  context: FileContext,
  sheets: readonly Tab[],
  headOf: (sheet: Tab) => Promise<GridRow[]> | GridRow[],
): Promise<Tab> {
  const { file, options } = context;
  if (options.sheet !== undefined) return namedSheet(file, sheets, options.sheet);
  const filled: { tab: Tab; head: GridRow[] }[] = [];
  for (const tab of sheets) {
    const head = await headOf(tab);
    if (head.length > 0) filled.push({ tab, head });
  }
  if (filled.length === 0) throw noRowsError(file);
  const visible = filled.filter(({ tab }) => tab.isVisible);
  const candidates = visible.length > 0 ? visible : filled;
  const chosen = likeliestSheet(candidates).tab;
  if (filled.length > 1) {
    const [{ tab: first }] = candidates;
    const reason = chosen === first ? '' : `, since ${quote(first.name)} looks like a cover or notes`;
    const others = filled.map(({ tab }) => tab).filter((tab) => tab !== chosen);
    context.warn({
      code: 'OTHER_SHEETS',
      message: `Only the sheet ${quote(chosen.name)} was read${reason}. There is also data in ${names(others)}. Choose another with the option "sheet".`,
    });
  }
  return chosen;
}

function namedSheet<Tab extends SheetTab>(
  file: FileContext['file'],
  sheets: readonly Tab[],
  wanted: string,
): Tab {
  const fold = (name: string): string => name.trim().toLowerCase().normalize();
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => fold(name) === fold(wanted)) ??
    (/^\d+$/.test(wanted) ? sheets[Number(wanted) - 1] : undefined);
  if (sheet) return sheet;
  throw new AssayError(
    'INVALID_PARAMETER',
    `${theFile(file)} has no sheet ${quote(wanted)}. Set the option "sheet" to one of ${names(sheets)}, or to a number from 1 to ${sheets.length}.`,
  );
}
