/** Costs are in nats: roughly minus the logarithm of how often such a thing is seen in real text. */
export const COST = {
  ascii: 3,
  commonSign: 6,
  rareSign: 12,
  /** An accented letter of the kind that foreign names bring into any language. */
  borrowedLetter: 8,
  foreignLetter: 12,
  invalid: 25,
  frequentIdeograph: 6,
  everydayIdeograph: 8.5,
  rareIdeograph: 14,
} as const;

const COMMON_SIGNS = /[£€°©®µ²³§±½¼¾×÷–—‘’“”„…•\u00a0«»™¥¢ºª¿¡№´·‰،؛؟₪]/;
const JOINERS = /[’–—´·\u00a0…]/;
const OPENERS = /[‘“„«¿¡µ°\u00a0–—•»]/;
const CLOSERS = /[’‘”“»«®™°ºª²…\u00a0–—´€،؛؟]/;
const WORD_FINAL = /[ςםןךףץة]/;
const WORD_INITIAL = /[þÞ]/;
const NEVER_FIRST = /[ьъыßğąęńůěðςםןךףץة\p{M}]/u;
const BORROWED = 'áéíóúäöüçñãèôâëÉ';
const VOWEL = /^[aeiouyæøœı]/;

export interface Glyph {
  char: string;
  isAscii: boolean;
  script: 'LATIN' | 'ALPHABET' | 'EAST_ASIAN' | undefined;
  isUpper: boolean;
  isLower: boolean;
  isVowel: boolean;
}

export function glyphOf(char: string): Glyph {
  let script: Glyph['script'];
  if (/[\p{L}\p{M}]/u.test(char) && !/[µºª]/.test(char)) {
    script = /\p{sc=Latin}/u.test(char) ? 'LATIN' : 'ALPHABET';
    if (char >= '\u3000') script = 'EAST_ASIAN';
  }
  return {
    char,
    isAscii: char < '\x80',
    script,
    isUpper: /\p{Lu}/u.test(char),
    isLower: /\p{Ll}/u.test(char) && script !== undefined && char !== 'ß',
    isVowel: VOWEL.test(char.toLowerCase().normalize('NFD')),
  };
}

export function signCost(char: string): number {
  if (/[\p{Cc}\p{Co}\ufffd]/u.test(char)) return COST.invalid;
  return COMMON_SIGNS.test(char) ? COST.commonSign : COST.rareSign;
}

/** Each letter's cost in a language, in both cases, from its rank. */
export function letterCosts(alphabet: string): Map<string, number> {
  const letters = [...alphabet];
  const weights = letters.map((_, rank) => Math.exp((-3.6 * rank) / Math.max(8, letters.length)));
  const total = weights.reduce((sum, weight) => sum + weight);
  // Accented letters share a word with the 26 plain ones.
  const base = glyphOf(letters[0]).script === 'LATIN' ? 1.5 : 0;
  const borrowed = base > 0 ? [...BORROWED] : [];
  const costs = new Map<string, number>(borrowed.map((letter) => [letter, COST.borrowedLetter]));
  letters.forEach((letter, rank) => {
    const cost = base + Math.log(total / weights[rank]);
    const capital = letter.toUpperCase();
    costs.set(capital, cost + 0.5);
    costs.set(letter, cost);
  });
  return costs;
}

/** What a wrong code page does to a word in any language: mixed scripts and cases, signs among letters. */
export function shapeCost(word: readonly Glyph[]): number {
  let cost = 0;
  word.forEach((glyph, at) => {
    const [before, after] = [word[at - 1] as Glyph | undefined, word[at + 1] as Glyph | undefined];
    if (before?.script && glyph.script && !(before.isAscii && glyph.isAscii)) {
      cost += pairCost(before, glyph, after);
    }
    if (glyph.isAscii) return;
    cost += glyph.script ? letterPlaceCost(before, glyph, after) : signPlaceCost(before, glyph, after);
  });
  return cost;
}

function pairCost(first: Glyph, second: Glyph, after: Glyph | undefined): number {
  if (first.script !== second.script) return [first.script, second.script].includes('EAST_ASIAN') ? 4 : 7;
  let cost = 0;
  if (first.isLower && second.isUpper) cost += 7;
  if (first.isUpper && second.isUpper && after?.isLower) cost += 5;
  if (WORD_FINAL.test(first.char) || WORD_INITIAL.test(second.char)) cost += 7;
  if (first.script === 'LATIN' && !first.isAscii && !second.isAscii) cost += after?.isAscii === false ? 3 : 1;
  return cost;
}

function letterPlaceCost(before: Glyph | undefined, glyph: Glyph, after: Glyph | undefined): number {
  if (glyph.script === 'EAST_ASIAN') return 0;
  if (!before?.script) {
    if (NEVER_FIRST.test(glyph.char.toLowerCase())) return 6;
    return after?.script ? 0 : 3;
  }
  if (glyph.script !== 'LATIN') return !after?.script && /[σמנכ]/.test(glyph.char) ? 5 : 0;
  const likeNeighbours = [before, after].filter((one) => one?.script && one.isVowel === glyph.isVowel).length;
  return [0, after?.script ? 0.5 : 1, 3][likeNeighbours];
}

function signPlaceCost(before: Glyph | undefined, { char }: Glyph, after: Glyph | undefined): number {
  if (char >= '\u3000' || before?.script === 'EAST_ASIAN' || after?.script === 'EAST_ASIAN') return 0;
  if (before?.script && after?.script) {
    if (!JOINERS.test(char)) return 7;
    return /[–—]/.test(char) && after.isLower ? 4 : 0.5;
  }
  if (before?.script) return CLOSERS.test(char) || before.char + char === 'm³' ? 0 : 4;
  if (after?.script) return OPENERS.test(char) || /^[£€][mkb]$/i.test(char + after.char) ? 0 : 4;
  return before && !before.isAscii ? 3 : 0;
}
