import type { OutputStore } from '#catalog';
import { type JobSpec, outputNames } from '#contract';
import type { AttemptObjects } from './attempt-objects.js';
import type { JobEngine } from './engines/job-engine.js';

export function outputStore(spec: JobSpec, engine: JobEngine, objects: AttemptObjects): OutputStore {
  const names = outputNames(spec);
  const outputs: OutputStore = {
    storeParts: (parts) => engine.storeParts(parts),
    async storeDataset({ columns, parts }, warnings) {
      return { name: names.dataset, columns, parts: await engine.storeParts(parts), warnings };
    },
    async storeModel(path, report, trainedOn) {
      const objectKey = await objects.store(path, engine.folder);
      return { name: names.model, datasetId: trainedOn.id, objectKey, report };
    },
    async storeTable({ table, warnings, result, isDeterministic }) {
      return { dataset: await outputs.storeDataset(table, warnings), result, isDeterministic };
    },
  };
  return outputs;
}
