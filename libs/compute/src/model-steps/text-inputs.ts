import { type Column, quote, type Row, type Warning } from '#contract';
import { ambiguousCategory, CategoryFinder, type Predictor } from '#ml';
import { type LocalTable, respell, type Session } from '#tables';
import { specOf, storedStepsOf } from './stored-steps.js';

// A column that was text in training may arrive as numbers, booleans or dates, as in a file with only True and False.

/** A table to score. Its files may also hold what the uploaded files had in some columns, under these names. */
export interface GivenTable extends LocalTable {
  written?: { name: string; into: string; words?: string[] }[];
}

/** The texts that a column is known to have had in training, the most frequent first. */
export interface KnownTexts {
  name: string;
  texts: readonly string[];
  /** The model's own categories, if its steps make them differ from `texts`. */
  categories?: readonly string[];
  /** Set for a model whose steps may depend on other texts, which older model files do not list. */
  isIncomplete?: boolean;
}

export function textInputsOf(predictor: Predictor): KnownTexts[] {
  const stored = storedStepsOf(predictor);
  const spellings = stored && specOf(stored).spellings;
  return predictor.inputs
    .filter(({ type }) => type === 'STRING')
    .map(({ name }) => ({
      name,
      texts: spellings?.find(([column]) => column === name)?.[1] ?? predictor.categoriesOf(name),
      categories: predictor.categoriesOf(name),
      isIncomplete: stored !== null && !spellings,
    }));
}

const assumedText = (name: string, text: string): Warning => ({
  code: 'TEXT_ASSUMED',
  message: `${quote(name)} was text in training, but is not here, so the model's steps were given text such as ${quote(text)}. If it was written another way, give the column as text.`,
});

/** The table with these columns as text. If any has to be converted, only the `needed` columns are kept. */
export async function withTextColumns(
  session: Session,
  table: GivenTable,
  known: readonly KnownTexts[],
  needed: readonly Column[],
): Promise<{ table: LocalTable; warnings: Warning[] }> {
  const byName = new Map(table.columns.map((column) => [column.name, column]));
  const respellings = known.flatMap(({ name, ...more }) => {
    const column = byName.get(name);
    const written = table.written?.find((one) => one.name === name);
    // Another model that scores the same table may know words that this one does not.
    const words = written?.words?.filter((word) => (more.categories ?? more.texts).includes(word)) ?? [];
    const isNeeded = column && (column.type !== 'STRING' || words.length > 0);
    return isNeeded ? [{ column, writtenAs: written?.into, words, ...more }] : [];
  });
  if (respellings.length === 0) return { table, warnings: [] };
  for (const { column } of respellings) byName.delete(column.name);
  const kept = needed.flatMap(({ name }) => byName.get(name) ?? []);
  const { table: respelled, doubts } = await respell(session, table, respellings, kept);
  const warnings = doubts.flatMap(({ ambiguous, unmatched }, at) => {
    const { column, isIncomplete } = respellings[at];
    return [
      ...(ambiguous ? [ambiguousCategory(column.name, ambiguous)] : []),
      ...(isIncomplete && unmatched !== undefined ? [assumedText(column.name, unmatched)] : []),
    ];
  });
  return { table: respelled, warnings };
}

/** The same for a client's rows. */
export function withTextCells(
  rows: readonly Row[],
  known: readonly KnownTexts[],
): { rows: Row[]; warnings: Warning[] } {
  const converted = rows.map((row) => ({ ...row }));
  const warnings = new Map<string, Warning>();
  for (const { name, texts, isIncomplete } of known) {
    let finder: CategoryFinder | undefined;
    for (const row of converted) {
      const cell = row[name];
      if (typeof cell !== 'number' && typeof cell !== 'boolean') continue;
      const found = (finder ??= new CategoryFinder(texts)).find(cell);
      row[name] = found.at(0) ?? cell;
      if (found.length > 1) warnings.set(`ambiguous ${name}`, ambiguousCategory(name, found));
      if (found.length === 0 && isIncomplete)
        warnings.set(`assumed ${name}`, assumedText(name, String(cell)));
    }
  }
  return { rows: converted, warnings: [...warnings.values()] };
}
