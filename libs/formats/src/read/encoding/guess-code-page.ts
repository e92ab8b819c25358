import iconv from 'iconv-lite';
import { CODE_PAGES, type CodePage } from './code-pages.js';
import {
  COST,
  type CharInfo,
  charInfoOf,
  letterCosts,
  wordShapeCost,
  symbolCost,
} from './character-costs.js';

export interface Guess {
  /** `utf-8` means UTF-8 with some invalid bytes. */
  encoding: string;
  /** Some words of the file, decoded with this encoding. */
  examples: string[];
}

const EXAMPLES = 3;

/**
 * Picks the code page in which the words look most like some language. General charset detectors need running
 * prose, and a table has only names and labels.
 */
export function guessCodePage(words: readonly Buffer[]): Guess {
  const [{ page, read }] = CODE_PAGES.map((page) => {
    const read = words.map((word) => iconv.decode(word, page.encoding));
    return { page, read, cost: page.penalty + decodingCost(page, read) };
  }).sort((a, b) => a.cost - b.cost);
  return { encoding: page.encoding, examples: read.slice(0, EXAMPLES) };
}

function decodingCost(page: CodePage, words: readonly string[]): number {
  const seen = new Map<string, { info: CharInfo; count: number }>();
  const count = (char: string): CharInfo => {
    const entry = seen.get(char) ?? { info: charInfoOf(char), count: 0 };
    seen.set(char, entry);
    entry.count++;
    return entry.info;
  };
  const shapes = words.reduce((sum, word) => sum + wordShapeCost(Array.from(word, count)), 0);
  const byLanguage = page.alphabets.map((alphabet) => {
    const costOf = page.commonRanges ? eastAsianCosts(page, alphabet) : alphabetCosts(alphabet);
    let sum = 0;
    for (const { info, count } of seen.values()) sum += count * (info.isAscii ? COST.ascii : costOf(info));
    return sum;
  });
  return shapes + Math.min(...byLanguage);
}

function alphabetCosts(alphabet: string): (info: CharInfo) => number {
  const costs = letterCosts(alphabet);
  return ({ char, script }) => (script ? (costs.get(char) ?? COST.foreignLetter) : symbolCost(char));
}

function eastAsianCosts(
  { encoding, commonRanges = [] }: CodePage,
  frequent: string,
): (info: CharInfo) => number {
  return ({ char }) => {
    if (frequent.includes(char)) return COST.frequentIdeograph;
    if (symbolCost(char) === COST.invalid) return COST.invalid;
    const bytes = iconv.encode(char, encoding);
    // Half-width katakana, in Shift_JIS.
    if (bytes.length === 1) return COST.commonSymbol - 1;
    const code = bytes.length === 2 ? bytes.readUInt16BE() : 0;
    const isExtension = bytes[1] < 0xa1 && (encoding === 'gb18030' || encoding === 'euc-kr');
    const isCommon = !isExtension && commonRanges.some(([low, high]) => code >= low && code <= high);
    return isCommon ? COST.commonIdeograph : COST.rareIdeograph;
  };
}
