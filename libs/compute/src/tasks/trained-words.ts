import { chosenKey, type StepKey } from '#contract';
import type { Predictor } from '#ml';
import { foldCase, isReplayed } from '#tables';
import { specOf, storedStepsOf } from '../model-steps/index.js';
import { openModel } from '../open-model.js';

export interface ColumnWords {
  name: string;
  words: string[];
}

export interface TrainedWords extends ColumnWords {
  /** The words of which the model cannot say, since it knows only what its steps made of the column. */
  doubtful: string[];
}

const KEEPING_TEXT: StepKey[] = ['select', 'drop', 'fillMissing'];

function mayBeRewritten(predictor: Predictor, name: string): boolean {
  const stored = storedStepsOf(predictor);
  if (!stored) return false;
  const quoted = foldCase(JSON.stringify(name).slice(1, -1));
  return (
    predictor.categoriesOf(name).length === 0 ||
    specOf(stored).steps.some(
      (step) =>
        isReplayed(step) &&
        !KEEPING_TEXT.includes(chosenKey(step)) &&
        foldCase(JSON.stringify(Object.values(step))).includes(quoted),
    )
  );
}

/** Which of the words that were read as missing in a model's inputs are categories to it. */
export async function trainedWords({
  modelPath,
  columns,
}: {
  modelPath: string;
  columns: ColumnWords[];
}): Promise<TrainedWords[]> {
  const predictor = await openModel(modelPath);
  return columns.map(({ name, words }) => {
    const categories = new Set(predictor.categoriesOf(name));
    return {
      name,
      words: words.filter((word) => categories.has(word)),
      doubtful: mayBeRewritten(predictor, name) ? words.filter((word) => !categories.has(word)) : [],
    };
  });
}
