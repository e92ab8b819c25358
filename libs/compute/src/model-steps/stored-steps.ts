import { readFile, writeFile } from 'node:fs/promises';
import type { Column, Step } from '#contract';
import type { Predictor } from '#ml';
import type { FittedSteps, Session, StepInputs } from '#tables';

/** What a model file keeps of its steps. Users' JSON is kept as text, apart from the file's own structure. */
export interface StoredSteps {
  specJson: string;
  /** The raw columns that a row to predict must have. */
  inputs: Column[];
  /** For each step, what it learned, as Parquet. */
  learned: Uint8Array[][];
}

interface StepSpec {
  steps: Step[];
  columns: Column[];
  codeBooks: StepInputs['codeBooks'];
  /** For each input of text, its values that another file could hold in another type. Older models lack this. */
  spellings?: [column: string, texts: string[]][];
}

export const storedStepsOf = (predictor: Predictor): StoredSteps | null =>
  predictor.preparation as StoredSteps | null;

export const specOf = ({ specJson }: StoredSteps): StepSpec => JSON.parse(specJson) as StepSpec;

export async function storeSteps(
  { steps, columns, learned }: FittedSteps,
  { codeBooks, spellings }: Pick<StepSpec, 'codeBooks' | 'spellings'>,
  inputs: Column[],
): Promise<StoredSteps> {
  const files = await Promise.all(
    learned.map((paths) => Promise.all(paths.map(async (path) => new Uint8Array(await readFile(path))))),
  );
  return {
    specJson: JSON.stringify({ steps, columns, codeBooks, spellings } satisfies StepSpec),
    inputs,
    learned: files,
  };
}

export async function restoreSteps(
  session: Session,
  stored: StoredSteps,
): Promise<{ fitted: FittedSteps; inputs: StepInputs }> {
  const { steps, columns, codeBooks } = specOf(stored);
  const restore = async (bytes: Uint8Array): Promise<string> => {
    const path = session.newPath('parquet');
    await writeFile(path, bytes);
    return path;
  };
  const learned = await Promise.all(stored.learned.map((files) => Promise.all(files.map(restore))));
  return { fitted: { steps, columns, learned }, inputs: { tables: [], codeBooks } };
}
