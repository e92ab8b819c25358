import { quote, quoteAll, type Warning } from '#contract';
import { warning } from '../warnings.js';
import { parseDecimal } from './parse-value.js';

/** Finds the text that a number or a boolean was written as in training: 52 as "052", or true as "True". */
export class CategoryFinder {
  private readonly byValue = new Map<number | boolean, string[]>();

  /** The most frequent category comes first. */
  constructor(categories: readonly string[]) {
    for (const name of categories) {
      const text = name.trim().toLowerCase();
      const value = text === 'true' || text === 'false' ? text === 'true' : parseDecimal(text);
      if (value !== undefined) this.byValue.set(value, [...this.find(value), name]);
    }
  }

  /** Every category with this value, the most frequent first. */
  find(value: number | boolean): readonly string[] {
    return this.byValue.get(value) ?? [];
  }
}

export const ambiguousCategory = (column: string, categories: readonly string[]): Warning =>
  warning(
    'AMBIGUOUS_CATEGORY',
    `${quote(column)} was text in training, and has a value here that could be any of ${quoteAll(categories)}; ` +
      `${quote(categories[0])} was used. Give the column as text.`,
  );
