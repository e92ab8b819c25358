import { countOf, type ValueGroup } from './value-groups.js';

/** What a word that means missing in a file's numbers is in one of its text columns. */
export type WordInText = 'MISSING' | 'PROBABLY_MISSING' | 'CODE';

const MIN_CODE_SHARE = 0.8;
const SALES_REGION = /^(EMEA|APAC|APJ|LATAM)$/;
const ANSWER = /^(YES|NO|TRUE|FALSE|[A-Z])$/;

/** `groups` are the column's other values. `NA` is a code among `DE` and `FR`, and so is `-` beside `+`. */
export function wordInText(word: string, groups: readonly ValueGroup[]): WordInText {
  const share = (pattern: RegExp): number =>
    countOf(groups.filter(({ least, most }) => pattern.test(least) && pattern.test(most))) / countOf(groups);
  if (word.length === 1) return share(/^[!-/:-@]$/) >= MIN_CODE_SHARE ? 'CODE' : 'MISSING';
  if (!/^[A-Z]{2,3}$/.test(word) || share(ANSWER) === 1) return 'MISSING';
  const areRegions = groups.some(({ least, most }) => SALES_REGION.test(least) || SALES_REGION.test(most));
  if (areRegions || share(new RegExp(`^[A-Z]{${word.length}}$`)) >= MIN_CODE_SHARE) return 'CODE';
  return share(/^[A-Z]{2,5}$/) >= MIN_CODE_SHARE ? 'PROBABLY_MISSING' : 'MISSING';
}
