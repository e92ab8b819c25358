/** How unlikely each kind of character is, in nats: roughly the negative log of its frequency in real text. */
export const COST = {
  ascii: 3,
  commonSymbol: 6,
  rareSymbol: 12,
  /** An accented letter that foreign names bring into any language. */
  borrowedLetter: 8,
  foreignLetter: 12,
  invalid: 25,
  frequentIdeograph: 6,
  commonIdeograph: 8.5,
  rareIdeograph: 14,
} as const;

const COMMON_SYMBOLS = /[£€°©®µ²³§±½¼¾×÷–—‘’“”„…•\u00a0«»™¥¢ºª¿¡№´·‰،؛؟₪]/;
const JOINERS = /[’–—´·\u00a0…]/;
const OPENERS = /[‘“„«¿¡µ°\u00a0–—•»]/;
const CLOSERS = /[’‘”“»«®™°ºª²…\u00a0–—´€،؛؟]/;
const WORD_FINAL = /[ςםןךףץة]/;
const WORD_INITIAL = /[þÞ]/;
const NEVER_FIRST = /[ьъыßğąęńůěðςםןךףץة\p{M}]/u;
const BORROWED = 'áéíóúäöüçñãèôâëÉ';
const VOWEL = /^[aeiouyæøœı]/;

export interface CharInfo {
  char: string;
  isAscii: boolean;
  script: 'LATIN' | 'ALPHABET' | 'EAST_ASIAN' | undefined;
  isUpper: boolean;
  isLower: boolean;
  isVowel: boolean;
}

export function charInfoOf(char: string): CharInfo {
  let script: CharInfo['script'];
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

export function symbolCost(char: string): number {
  if (/[\p{Cc}\p{Co}\ufffd]/u.test(char)) return COST.invalid;
  return COMMON_SYMBOLS.test(char) ? COST.commonSymbol : COST.rareSymbol;
}

/** The cost of each letter of a language, in upper and lower case, from its frequency rank. */
export function letterCosts(alphabet: string): Map<string, number> {
  const letters = [...alphabet];
  const weights = letters.map((_, rank) => Math.exp((-3.6 * rank) / Math.max(8, letters.length)));
  const total = weights.reduce((sum, weight) => sum + weight);
  // Accented letters share a word with the 26 plain ones.
  const base = charInfoOf(letters[0]).script === 'LATIN' ? 1.5 : 0;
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

/** Penalizes the signs of mojibake in any language: mixed scripts, mixed case, and symbols among letters. */
export function wordShapeCost(word: readonly CharInfo[]): number {
  let cost = 0;
  word.forEach((info, at) => {
    const [before, after] = [word[at - 1] as CharInfo | undefined, word[at + 1] as CharInfo | undefined];
    if (before?.script && info.script && !(before.isAscii && info.isAscii)) {
      cost += pairCost(before, info, after);
    }
    if (info.isAscii) return;
    cost += info.script ? letterPositionCost(before, info, after) : symbolPositionCost(before, info, after);
  });
  return cost;
}

function pairCost(first: CharInfo, second: CharInfo, after: CharInfo | undefined): number {
  if (first.script !== second.script) return [first.script, second.script].includes('EAST_ASIAN') ? 4 : 7;
  let cost = 0;
  if (first.isLower && second.isUpper) cost += 7;
  if (first.isUpper && second.isUpper && after?.isLower) cost += 5;
  if (WORD_FINAL.test(first.char) || WORD_INITIAL.test(second.char)) cost += 7;
  if (first.script === 'LATIN' && !first.isAscii && !second.isAscii) cost += after?.isAscii === false ? 3 : 1;
  return cost;
}

function letterPositionCost(
  before: CharInfo | undefined,
  info: CharInfo,
  after: CharInfo | undefined,
): number {
  if (info.script === 'EAST_ASIAN') return 0;
  if (!before?.script) {
    if (NEVER_FIRST.test(info.char.toLowerCase())) return 6;
    return after?.script ? 0 : 3;
  }
  if (info.script !== 'LATIN') return !after?.script && /[σמנכ]/.test(info.char) ? 5 : 0;
  const likeNeighbours = [before, after].filter((one) => one?.script && one.isVowel === info.isVowel).length;
  return [0, after?.script ? 0.5 : 1, 3][likeNeighbours];
}

function symbolPositionCost(
  before: CharInfo | undefined,
  { char }: CharInfo,
  after: CharInfo | undefined,
): number {
  if (char >= '\u3000' || before?.script === 'EAST_ASIAN' || after?.script === 'EAST_ASIAN') return 0;
  if (before?.script && after?.script) {
    if (!JOINERS.test(char)) return 7;
    return /[–—]/.test(char) && after.isLower ? 4 : 0.5;
  }
  if (before?.script) return CLOSERS.test(char) || before.char + char === 'm³' ? 0 : 4;
  if (after?.script) return OPENERS.test(char) || /^[£€][mkb]$/i.test(char + after.char) ? 0 : 4;
  return before && !before.isAscii ? 3 : 0;
}
