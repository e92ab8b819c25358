import { type ColumnType, isNumeric, quote, quoteAll, type Warning } from '#contract';
import { asBoolean, isBooleanGroup } from './booleans.js';
import { asDate, asPatternedDate, asTime, isDateGroup } from './dates.js';
import { asText, type InferenceInput, type Interpretation } from './interpretation.js';
import { isIpAddressGroup } from './look-alikes.js';
import { asNumber, isNumberGroup } from './numbers.js';
import { countOf, type ValueGroup } from './value-groups.js';

type Reader = (input: InferenceInput) => Interpretation | undefined;

// Codes that are sometimes all digits are ordinary text. A typed column with a few stray values, or one stray word,
// gets a warning.
const MOSTLY_TYPED_SHARE = 0.9;
const MAX_MISMATCHES = 2;
const MAX_PADDED_SHARE = 0.05;
const KINDS = [
  { name: 'numbers', type: 'FLOAT', matches: isNumberGroup },
  { name: 'dates', type: 'DATE', matches: isDateGroup },
  { name: 'true or false', type: 'BOOLEAN', matches: isBooleanGroup },
] as const;

/** The narrowest type that every value fits, or the one that the user chose. */
export function interpretText(input: InferenceInput, mayBeAnyType: boolean): Interpretation {
  if (!input.chosen && input.groups.length === 0) return asText();
  for (const read of readersFor(input.chosen, mayBeAnyType)) {
    const interpretation = read(input);
    if (interpretation) return interpretation;
  }
  return asText([], input.chosen || !mayBeAnyType ? [] : warnIfMostlyTyped(input));
}

function readersFor(chosen: ColumnType | undefined, mayBeAnyType: boolean): Reader[] {
  if (!chosen)
    return mayBeAnyType ? [asPatternedDate, asBoolean, asNumber, asDate, asTime] : [asPatternedDate, asDate];
  if (isNumeric(chosen)) return [asNumber];
  if (chosen === 'DATE' || chosen === 'TIMESTAMP') return [asPatternedDate, asDate];
  return chosen === 'BOOLEAN' ? [asBoolean] : chosen === 'TIME' ? [asTime] : [];
}

function warnIfMostlyTyped({ column, groups }: InferenceInput): Warning[] {
  if (groups.every(isIpAddressGroup)) return [];
  for (const { name, type, matches } of KINDS) {
    const mismatched = groups.filter((group) => !matches(group));
    const share = 1 - countOf(mismatched) / countOf(groups);
    const hasFewMismatches = countOf(mismatched) <= MAX_MISMATCHES || examples(mismatched).length === 1;
    if (share < MOSTLY_TYPED_SHARE && !(share > 0.5 && hasFewMismatches)) continue;
    const cause =
      mismatched.length > 0
        ? `is mostly ${name}, but also has ${quoteAll(examples(mismatched), 3)}`
        : `has ${name} that cannot all be read in one way, such as ${quoteAll(examples(groups), 3)}`;
    const message =
      `Column ${column} ${cause}, so it was kept as text. List words that mean missing in nullWords, ` +
      `or give it a type such as ${type} in columnTypes to set the other rows aside.`;
    return [{ code: 'MIXED_VALUES', message }];
  }
  return [];
}

const examples = (groups: readonly ValueGroup[]): string[] => [
  ...new Set(groups.flatMap((group) => [group.least, group.most])),
];

/** Warns of null words and outer spaces in a text column, which are removed only if the user asks. */
export function warnOfText(
  column: string,
  groups: readonly ValueGroup[],
  nullWords: readonly string[],
): Warning[] {
  const warnings: Warning[] = [];
  const words = nullWords.filter((word) => word.trim() !== '');
  if (words.length > 0) {
    const message = `Column ${column} is text, so ${quoteAll(words, 3)} stayed in it as a value. If that means missing, list it in nullWords.`;
    warnings.push({ code: 'NULL_WORD_KEPT', message });
  }
  const padded = groups.filter((group) => group.hasOuterSpace);
  if (countOf(padded) > MAX_PADDED_SHARE * countOf(groups)) {
    const message = `Column ${column} has text with spaces around it, such as ${quote(padded[0].least)}. To remove them, set trim to true.`;
    warnings.push({ code: 'SPACES_KEPT', message });
  }
  return warnings;
}
