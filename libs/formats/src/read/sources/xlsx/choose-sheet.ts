import { AssayError, quote, quoteAll } from '#contract';
import { noRowsError, theFile } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import type { SheetEntry } from './workbook-metadata.js';

const MAX_NAMED = 50;

const names = (sheets: readonly SheetEntry[]): string =>
  quoteAll(
    sheets.map(({ name }) => name),
    MAX_NAMED,
  );

export async function chooseSheet(
  context: FileContext,
  sheets: readonly SheetEntry[],
  hasData: (sheet: SheetEntry) => Promise<boolean>,
): Promise<SheetEntry> {
  const { file, options } = context;
  if (options.sheet !== undefined) return namedSheet(file, sheets, options.sheet);
  const filled: SheetEntry[] = [];
  for (const sheet of sheets) if (await hasData(sheet)) filled.push(sheet);
  const chosen = filled.find(({ isVisible }) => isVisible) ?? filled.at(0);
  if (!chosen) throw noRowsError(file);
  if (filled.length > 1) {
    context.warn({
      code: 'OTHER_SHEETS',
      message: `Only the sheet ${quote(chosen.name)} was read. There is also data in ${names(filled.filter((sheet) => sheet !== chosen))}. Choose another with the option "sheet".`,
    });
  }
  return chosen;
}

function namedSheet(file: FileContext['file'], sheets: readonly SheetEntry[], wanted: string): SheetEntry {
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
