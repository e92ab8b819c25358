import { readFile } from 'node:fs/promises';
import { loadModel, type Predictor } from '#ml';

let last: { path: string; predictor: Predictor } | undefined;

/** Keeps the last one, since online predictions tend to come for the same model. A path's content never changes. */
export async function openModel(path: string): Promise<Predictor> {
  if (last?.path !== path) last = { path, predictor: loadModel(await readFile(path)) };
  return last.predictor;
}
