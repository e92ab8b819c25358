import { wordsOfName } from '#tables';
import type { CellKind } from './cells.js';

const setOf = (list: string): Set<string> => new Set(list.trim().split(/\s+/));

// Words that people put in column names, by what such a column holds. They only break ties between readings.
const OF_NUMBERS = setOf(`
  age amount anzahl average balance betrag cost count depth distance duration height income lat latitude length lon
  longitude mean pct percent population precio preis price prix qty quantity rank rate rating revenue salary sales score
  speed sum temp temperature total units value volume weight wert width year`);
const OF_DATES = setOf('date datetime datum fecha time timestamp');
const OF_TEXT = setOf(`
  address animal answer author brand category city client color colour comment company country county currency customer
  definition department description dept district email employee firstname fruit gender genre job land language lastname location
  meaning message name nom nombre note ort owner pais pays person place product question region remark role sex shop species
  stadt state status store street subject supplier surname tag team text title topic town url user username vendor
  ville word`);
const OF_ANYTHING = setOf(`
  class code col column data day dest dst field first flag from grade group id index input iso item key kind label last level
  month no number output part phone result row sample site size source src target term to type unit var what when where who
  zip`);

const wordsOf = (name: string): string[] => wordsOfName(name).filter((word) => !/^\d*$/.test(word));

const isIn = (words: Set<string>, word: string): boolean =>
  words.has(word) || words.has(word.replace(/s$|\d+$/, ''));

/** The kind of value that a column of this name usually holds, if its last word tells. */
export function kindSuggestedBy(name: string): CellKind | undefined {
  const last = wordsOf(name).at(-1) ?? '';
  if (isIn(OF_NUMBERS, last)) return 'NUMBER';
  return isIn(OF_DATES, last) ? 'DATE_OR_TIME' : isIn(OF_TEXT, last) ? 'TEXT' : undefined;
}

/** Whether a cell reads as a column's name: a single letter, or a few words that end in a usual one. */
export function isUsualName(cell: string): boolean {
  const words = wordsOf(cell);
  if (words.length === 0 || words.length > 3) return false;
  return (
    /^\s*[a-z]\s*$/i.test(cell) ||
    kindSuggestedBy(cell) !== undefined ||
    isIn(OF_ANYTHING, words[words.length - 1])
  );
}
