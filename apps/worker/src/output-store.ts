import type { OutputStore } from '#catalog';
import type { LocalTable } from '#compute';
import { type JobSpec, outputNames } from '#contract';
import {
  asTheyAre,
  changeColumns,
  filesOf,
  namesOf,
  selectFiles,
  type StoredRange,
  type StoredTable,
} from '#manifest';
import type { AttemptObjects } from './attempt-objects.js';
import type { JobEngine } from './engines/job-engine.js';

export function outputStore(spec: JobSpec, engine: JobEngine, objects: AttemptObjects): OutputStore {
  const names = outputNames(spec);

  async function storeFiles(ranges: LocalTable['ranges']): Promise<StoredRange[]> {
    const paths = [...new Set(filesOf({ ranges }).map((file) => file.path))];
    const stored = paths.length > 0 ? await engine.storeFiles(paths) : [];
    const byPath = new Map(paths.map((path, at) => [path, at]));
    return ranges.map(({ rowCount, files }) => ({
      rowCount,
      files: files.map(({ path, offset, fields }) => ({
        ...stored[byPath.get(path) as number],
        offset,
        fields,
      })),
    }));
  }

  const outputs: OutputStore = {
    storeParts: (parts) => storeFiles(parts.map(({ path, rowCount }) => ({ rowCount, files: [{ path }] }))),
    async storeChanges({ columns, ranges, origins }, input): Promise<StoredTable> {
      if (!origins) return { columns, ranges: await storeFiles(ranges) };
      if (!input) throw new Error('A table that shares files was stored without the table that has them.');
      const isKept = new Set(origins.map(([name]) => name));
      const written = columns.filter(({ name }) => !isKept.has(name));
      const own = ranges.map((range) => ({
        ...range,
        files: selectFiles(range, asTheyAre(namesOf(written))),
      }));
      return changeColumns(input, columns, origins, { columns: written, ranges: await storeFiles(own) });
    },
    async storeDataset(table, warnings, input) {
      return { ...(await outputs.storeChanges(table, input)), name: names.dataset, warnings };
    },
    async storeModel(path, report, trainedOn) {
      const objectKey = await objects.store(path, engine.folder);
      return { name: names.model, datasetId: trainedOn.id, objectKey, report };
    },
    async storeTable({ table, warnings, result, isDeterministic }, input) {
      return { dataset: await outputs.storeDataset(table, warnings, input), result, isDeterministic };
    },
  };
  return outputs;
}
