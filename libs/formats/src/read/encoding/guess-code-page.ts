import iconv from 'iconv-lite';
import { CODE_PAGES, type CodePage } from './code-pages.js';
import { COST, type Glyph, glyphOf, letterCosts, shapeCost, signCost } from './character-costs.js';

export interface Guess {
  /** `utf-8` stands for UTF-8 with stray legacy bytes. */
  encoding: string;
  /** Some words of the file as this encoding reads them. */
  examples: string[];
}

const EXAMPLES = 3;

/**
 * The page in which the words look most like words of some language. General detectors need running
 * prose, which the names and labels in a table are not.
 */
export function guessCodePage(words: readonly Buffer[]): Guess {
  const [{ page, read }] = CODE_PAGES.map((page) => {
    const read = words.map((word) => iconv.decode(word, page.encoding));
    return { page, read, cost: page.handicap + readingCost(page, read) };
  }).sort((a, b) => a.cost - b.cost);
  return { encoding: page.encoding, examples: read.slice(0, EXAMPLES) };
}

function readingCost(page: CodePage, words: readonly string[]): number {
  const seen = new Map<string, { glyph: Glyph; count: number }>();
  const count = (char: string): Glyph => {
    const entry = seen.get(char) ?? { glyph: glyphOf(char), count: 0 };
    seen.set(char, entry);
    entry.count++;
    return entry.glyph;
  };
  const shapes = words.reduce((sum, word) => sum + shapeCost(Array.from(word, count)), 0);
  const byLanguage = page.alphabets.map((alphabet) => {
    const costOf = page.everyday ? eastAsianCosts(page, alphabet) : alphabetCosts(alphabet);
    let sum = 0;
    for (const { glyph, count } of seen.values()) sum += count * (glyph.isAscii ? COST.ascii : costOf(glyph));
    return sum;
  });
  return shapes + Math.min(...byLanguage);
}

function alphabetCosts(alphabet: string): (glyph: Glyph) => number {
  const costs = letterCosts(alphabet);
  return ({ char, script }) => (script ? (costs.get(char) ?? COST.foreignLetter) : signCost(char));
}

function eastAsianCosts({ encoding, everyday = [] }: CodePage, frequent: string): (glyph: Glyph) => number {
  return ({ char }) => {
    if (frequent.includes(char)) return COST.frequentIdeograph;
    if (signCost(char) === COST.invalid) return COST.invalid;
    const bytes = iconv.encode(char, encoding);
    // Half-width katakana, in Shift_JIS.
    if (bytes.length === 1) return COST.commonSign - 1;
    const code = bytes.length === 2 ? bytes.readUInt16BE() : 0;
    const isExtension = bytes[1] < 0xa1 && (encoding === 'gb18030' || encoding === 'euc-kr');
    const isEveryday = !isExtension && everyday.some(([low, high]) => code >= low && code <= high);
    return isEveryday ? COST.everydayIdeograph : COST.rareIdeograph;
  };
}
