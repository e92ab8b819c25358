import type { GivenTable } from '#compute';
import { type Dataset, type Model, quote, quoteAll, type Warning } from '#contract';
import type { TableNeed } from '../compute/fetch-table.js';
import type { JobContext } from './job-handler.js';
import { hasSpelling, restoreText } from './original-text.js';

export interface Scorer {
  model: Model;
  /** Of the model's file. */
  path: string;
  /** The column of true classes, if they are needed and are text. */
  target?: string;
}

/** A word that was read as missing in a column, and that a model may know as a category. */
interface Word {
  name: string;
  word: string;
  isCertain: boolean;
}

const textInputs = ({ inputs }: Model): string[] =>
  inputs.filter(({ type }) => type === 'STRING').map(({ name }) => name);

/** A dataset for models to score, with what its files had in the columns that they learned as text. */
export async function tableToScore(
  ref: string,
  scorers: readonly Scorer[],
  need: TableNeed,
  context: JobContext,
): Promise<{ table: GivenTable; warnings: Warning[] }> {
  const dataset = context.inputs.dataset(ref);
  const table = await context.files.table(ref, need);
  if (!dataset.reading) return { table, warnings: [] };
  const texts = scorers.flatMap(({ model, target }) => [...textInputs(model), target]);
  const words = await trainedWords(dataset, scorers, context);
  const certain = words.filter(({ isCertain }) => isCertain);
  const wanted = table.columns.flatMap((column) => {
    const { name } = column;
    const own = wordsIn(certain, name);
    // No user's column can have such a name, since it contains a control character.
    const isWanted = own.length > 0 || (hasSpelling(column) && texts.includes(name));
    return isWanted ? [{ name, into: `\x01${name}`, words: own }] : [];
  });
  if (wanted.length === 0) return { table, warnings: readAsMissing(words) };
  const { table: restored = table, lost, neverText } = await restoreText(dataset, table, wanted, context);
  const written = wanted.filter(
    ({ name }) => !neverText.includes(name) && !lost.some((column) => column.name === name),
  );
  const isRestored = ({ name, isCertain }: Word): boolean =>
    isCertain && written.some((one) => one.name === name);
  return {
    table: { ...restored, columns: table.columns, written },
    warnings: readAsMissing(words.filter((word) => !isRestored(word))),
  };
}

const wordsIn = (words: readonly Word[], column: string): string[] => [
  ...new Set(words.filter(({ name }) => name === column).map(({ word }) => word)),
];

async function trainedWords(
  dataset: Dataset,
  scorers: readonly Scorer[],
  context: JobContext,
): Promise<Word[]> {
  const missingIn = (name: string): string[] =>
    dataset.reading?.columns.find(({ column }) => column === name)?.nullWords.filter((word) => word.trim()) ??
    [];
  // A model that was trained on these rows took them as they are stored, and its held-out rows depend on their classes.
  const others = scorers.filter(({ model }) => model.datasetId !== dataset.id);
  const found: Word[] = [];
  for (const { model, path, target } of others) {
    if (target !== undefined && others.length === scorers.length)
      for (const word of missingIn(target))
        if (model.labels?.includes(word)) found.push({ name: target, word, isCertain: true });
    const columns = textInputs(model)
      .map((name) => ({ name, words: missingIn(name) }))
      .filter(({ words }) => words.length > 0);
    if (columns.length === 0) continue;
    for (const { name, words, doubtful } of await context.compute('trainedWords', {
      modelPath: path,
      columns,
    }))
      for (const word of [...words, ...doubtful]) found.push({ name, word, isCertain: words.includes(word) });
  }
  return found;
}

function readAsMissing(words: readonly Word[]): Warning[] {
  return [...new Set(words.map(({ name }) => name))].map((name) => {
    const doubt = words.some((word) => word.name === name && word.isCertain)
      ? 'The model knows that as a category, but the original text is not available.'
      : 'The model’s steps may know that as a category.';
    return {
      code: 'CATEGORY_READ_AS_MISSING',
      message:
        `In ${quote(name)}, ${quoteAll(wordsIn(words, name))} was read as missing, as in the file’s numbers, and those rows were scored so. ` +
        `${doubt} To keep it, upload the file with the type STRING for this column in columnTypes.`,
    };
  });
}
