import { quote, type Warning } from '#contract';
import { type ValueGroup, wordInText, wordsOfName } from '#tables';

const PLACE_WORDS = /^(country|nation|nationality|land|iso\d?|cc|continent|region|market)$/;

interface TextColumn {
  name: string;
  /** Its values, without the words that may mean missing. */
  groups: readonly ValueGroup[];
  /** Those words, as far as they were seen in it. */
  words: readonly string[];
  /** In an append to a column that has text: the words that were missing in its earlier rows. */
  missingBefore: readonly string[] | undefined;
}

/** Which of the words that mean missing in a file's typed columns also do in one of its text columns. */
export function nullWordsInText(
  { name, groups, words, missingBefore }: TextColumn,
  fileWords: readonly string[],
): { nullWords: string[]; warnings: Warning[] } {
  const meanings = fileWords.map((word) => {
    if (missingBefore?.includes(word)) return 'MISSING';
    // With no other value to go by, NA may be Namibia or North America.
    const mayBeCode = missingBefore !== undefined || wordsOfName(name).some((part) => PLACE_WORDS.test(part));
    if (mayBeCode && groups.length === 0 && word === 'NA') return 'CODE';
    return wordInText(word, groups);
  });
  const doubtful = fileWords.filter(
    (word, index) => meanings[index] === 'PROBABLY_MISSING' && words.includes(word),
  );
  return {
    nullWords: fileWords.filter((_word, index) => meanings[index] !== 'CODE'),
    warnings: doubtful.map((word) => ({
      code: 'AMBIGUOUS_NULL_WORD',
      message: `In column ${quote(name)}, ${quote(word)} was read as missing, as in the file’s numbers. If it is a code there, give the column the type STRING in columnTypes.`,
    })),
  };
}
