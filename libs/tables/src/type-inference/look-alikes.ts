import { hasWord } from './name-words.js';
import { countOf, isDottedInTwoStyles, type ValueGroup } from './value-groups.js';

/** Another reading of values that all have the form of numbers. */
export interface LookAlike {
  /** What they may be, for a message. */
  kind: string;
  example: string;
  /** Whether this reading is likelier than numbers. */
  isLikelier: boolean;
  /** Whether it is so much likelier that it needs no warning. */
  isCertain?: boolean;
  /** Whether knowing the file's decimal mark settles it in favour of numbers. */
  dependsOnMark?: boolean;
  isNamedAsCode?: boolean;
}

type Detector = (groups: readonly ValueGroup[], name: string) => LookAlike | undefined;

const CODE_WORDS =
  /^(ids?|codes?|versions?|clause|section|chapter|paragraph|sku|phone|tel|icd\d*|ssn|sin|cpf)$/;
const AMOUNT_WORDS =
  /^(amount|balance|budget|cost|fee|height|income|length|pay|population|price|rate|rating|revenue|salary|sales|score|total|wage|weight)$/;
const LIST_WORDS = /^(ids|codes|list|tags)$/;
const OCTET = '(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)';
const IP_ADDRESS = new RegExp(`^\\s*${OCTET}(?:\\.${OCTET}){3}\\s*$`);
const MIN_TELLING_ROWS = 5;

const matches = (group: ValueGroup, pattern: RegExp): boolean =>
  pattern.test(group.least) && pattern.test(group.most);
const allMatch = (groups: readonly ValueGroup[], pattern: RegExp): boolean =>
  groups.every((group) => matches(group, pattern));
const exampleOf = (groups: readonly ValueGroup[], pattern: RegExp): string | undefined =>
  groups.find((group) => matches(group, pattern))?.least;

export const isIpAddressGroup = (group: ValueGroup): boolean => matches(group, IP_ADDRESS);

const ipAddresses: Detector = (groups) =>
  groups.every(isIpAddressGroup)
    ? { kind: 'IP addresses', example: groups[0].least, isLikelier: true, isCertain: true }
    : undefined;

/** The items of a list have one length, while a number's first group of digits has any. */
const lists: Detector = (groups, name) => {
  const example = exampleOf(groups, /[, ]/);
  if (!example || !allMatch(groups, /^\d+([, ]\d+)*$/)) return undefined;
  const found = { kind: 'lists', example, isLikelier: true };
  if (hasWord(name, LIST_WORDS)) return found;
  const items = groups.map((group) => group.least.split(/[, ]/));
  const lengths = new Set(items.flat().map((item) => item.length));
  const sizes = [...new Set(items.map((list) => list.length))];
  const [length] = lengths;
  if (lengths.size > 1 || length < 3) return undefined;
  if (length > 3) return { ...found, dependsOnMark: true };
  const longest = Math.max(...sizes);
  if (sizes.length > 1 && (longest > 2 || countOf(groups) >= MIN_TELLING_ROWS))
    return { ...found, dependsOnMark: longest === 2 };
  return longest > 2 && countOf(groups) > 2
    ? { ...found, isLikelier: false, dependsOnMark: true }
    : undefined;
};

/** Amounts vary in length. Phone and registration numbers, written in groups of three, do not. */
const groupedCodes: Detector = (groups, name) => {
  const [{ least: example }] = groups;
  const isUniform = groups.every((group) => group.least.length === example.length);
  if (!isUniform || !allMatch(groups, /^\d{1,3}([. ]\d{3}){2,}$/)) return undefined;
  if (hasWord(name, CODE_WORDS)) return { kind: 'codes', example, isLikelier: true };
  return countOf(groups) >= MIN_TELLING_ROWS && /^\d{3}/.test(example)
    ? { kind: 'codes', example, isLikelier: false, dependsOnMark: true }
    : undefined;
};

/** A program that writes `1.10` for a number never writes `1.2`, and a version never is `1.05`. */
const versions: Detector = (groups, name) => {
  const padded = exampleOf(groups, /^\d+\.[1-9]\d*0$/);
  const kind = 'versions or clause numbers';
  if (padded && hasWord(name, CODE_WORDS)) return { kind, example: padded, isLikelier: true };
  if (!isDottedInTwoStyles(groups)) return undefined;
  const values = new Set(groups.flatMap(({ least, most, values = [] }) => [least, most, ...values]));
  const tenths = [...values].filter((value) => value.endsWith('.10'));
  const inSequence = tenths.find((value) =>
    ['.1', '.9'].some((end) => values.has(value.replace('.10', end))),
  );
  const twin = [...values].find((value) => /\.\d0$/.test(value) && values.has(value.slice(0, -1)));
  const example = inSequence ?? twin ?? tenths.at(0);
  return example ? { kind, example, isLikelier: inSequence !== undefined } : undefined;
};

/** Programs write one digit before an exponent, and give it a fraction or a sign sooner or later. */
const codesWithE: Detector = (groups, name) => {
  const example = exampleOf(groups, /^\d+e\d+$/i);
  if (!example || !allMatch(groups, /^\d+(e\d+)?$/i)) return undefined;
  const unusual = exampleOf(groups, /^\d{2,}e/i);
  if (unusual || hasWord(name, CODE_WORDS))
    return { kind: 'codes', example: unusual ?? example, isLikelier: true };
  const capital = exampleOf(groups, /E/);
  return capital ? { kind: 'codes', example: capital, isLikelier: false } : undefined;
};

const DETECTORS = [ipAddresses, groupedCodes, lists, versions, codesWithE];

export function lookAlikeOf(name: string, groups: readonly ValueGroup[]): LookAlike | undefined {
  const isNamedAsCode = hasWord(name, CODE_WORDS) || hasWord(name, LIST_WORDS);
  if (groups.length === 0 || (hasWord(name, AMOUNT_WORDS) && !isNamedAsCode)) return undefined;
  for (const detect of DETECTORS) {
    const found = detect(groups, name);
    if (found) return { ...found, isNamedAsCode };
  }
  return undefined;
}

/** If a later value could still show these to be versions: the pattern of the values that would not. */
export function plainDottedPattern(groups: readonly ValueGroup[]): string | undefined {
  if (!allMatch(groups, /^\d{1,15}(\.(0|[1-9]\d?))?$/)) return undefined;
  const isPadded = exampleOf(groups, /\.\d0$/) !== undefined;
  const isShort = exampleOf(groups, /\.[1-9]$/) !== undefined;
  if (isPadded && isShort) return undefined;
  return `-?(?:0|[1-9]\\d{0,9})(?:\\.(?:${isPadded ? '0|\\d{2,5}' : '\\d|\\d[1-9]|\\d{3,5}'}))?`;
}
