import { isAscii, isUtf8 } from 'node:buffer';
import { UNAMBIGUOUS_UTF8, incompleteUtf8Bytes } from './decoders.js';
import { readBlocks } from '../common/read-bytes.js';
import type { Guess } from './guess-code-page.js';

const MAX_WORDS = 600;
const MAX_BLOCKS = 16;
const MAX_WORD_LENGTH = 200;
/** The trailing bytes of an East Asian character may be digits, or any ASCII from "@" on. */
const WORD = /[0-9@-\xff]+/g;

/** Guesses the encoding of bytes that are not valid UTF-8. ASCII blocks do not count toward the sample. */
export async function detectCharset(path: string, start: number, end: number): Promise<Guess> {
  const words = await nonAsciiWords(path, start, end);
  const legacy = words.filter((word) => !isUtf8(word));
  // A short word in a legacy code page can be valid UTF-8 by chance.
  const utf8Votes = words
    .filter((word) => isUtf8(word))
    .reduce((sum, word) => sum + (word.toString('latin1').search(UNAMBIGUOUS_UTF8) >= 0 ? 1 : 0.5), 0);
  if (legacy.length <= utf8Votes) return { encoding: 'utf-8', examples: [] };
  const { guessCodePage } = await import('./guess-code-page.js');
  return guessCodePage(legacy);
}

async function nonAsciiWords(path: string, start: number, end: number): Promise<Buffer[]> {
  const words = new Map<string, Buffer>();
  let [blocks, position, partialWord] = [0, start, ''];
  for await (const block of readBlocks(path, start, end)) {
    position += block.length;
    if (isAscii(block) && !/[\x80-\xff]/.test(partialWord)) continue;
    const text = partialWord + block.toString('latin1');
    partialWord = '';
    for (const { 0: word, index } of text.matchAll(WORD)) {
      if (position < end && index + word.length === text.length && word.length < MAX_WORD_LENGTH) {
        partialWord = word;
        continue;
      }
      const first = word.search(/[\x80-\xff]/);
      if (first < 0) continue;
      const kept = word.slice(Math.max(0, first - 20), first + MAX_WORD_LENGTH);
      // £1, £2 and £3 count as one word.
      const key = kept.replace(/\d+/g, '0');
      const bytes = Buffer.from(kept, 'latin1');
      const cut = kept.length < MAX_WORD_LENGTH ? 0 : incompleteUtf8Bytes(bytes);
      if (!words.has(key)) words.set(key, bytes.subarray(0, bytes.length - cut));
      if (words.size === MAX_WORDS) return [...words.values()];
    }
    if (++blocks === MAX_BLOCKS) break;
  }
  return [...words.values()];
}
