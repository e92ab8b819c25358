import { TrainSpec } from '#contract';
import { loadModel, trainModel } from '#ml';
import { inferTask } from '../../src/data/infer-task.js';
import { findTarget, possibleTasks } from '../../src/spec/choose-task.js';

function typeOf(values) {
  const present = values.filter((value) => value !== null);
  if (present.length === 0 || present.some((value) => typeof value === 'string')) return 'STRING';
  if (typeof present[0] === 'boolean') return 'BOOLEAN';
  return present.every(Number.isInteger) ? 'INTEGER' : 'FLOAT';
}

function frameColumn(values, kind) {
  if (kind === 'numeric') return { kind, values: Float64Array.from(values, (value) => value ?? NaN) };
  // Levels in an order of their own, and one that no row uses, as a real dictionary may have.
  const levels = [...new Set(values.filter((value) => value !== null).map(String)), '987654'].reverse();
  const codeOf = new Map(levels.map((level, code) => [level, code]));
  const codes = Int32Array.from(values, (value) => (value === null ? -1 : codeOf.get(String(value))));
  return { kind, codes, levels };
}

/** A FrameSource over `{ column: values }`. */
export function sourceOf(table, { types = {}, chunkRows = 65_536 } = {}) {
  const rowCount = Object.values(table)[0].length;
  return {
    rowCount,
    reads: 0,
    columns: Object.entries(table).map(([name, values]) => ({
      name,
      type: Object.hasOwn(types, name) ? types[name] : typeOf(values),
    })),
    async *read(request) {
      this.reads++;
      for (let start = 0; start < rowCount; start += chunkRows) {
        const end = Math.min(rowCount, start + chunkRows);
        const columns = request.map(({ name, kind }) => frameColumn(table[name].slice(start, end), kind));
        yield { rowCount: end - start, columns };
      }
    },
  };
}

export const specOf = (fields) => TrainSpec.parse({ dataset: 'table', target: 'y', ...fields });

/** Trains on every row, unless the spec has a `validation` of its own. */
export async function train(table, fields = {}, options = {}) {
  const source = sourceOf(table, options);
  const { memoryBudgetBytes = 2 ** 30, onProgress = () => undefined, preparer } = options;
  const spec = specOf({ validation: { testFraction: 0 }, ...fields });
  const trained = await trainModel(source, spec, { memoryBudgetBytes, onProgress, preparer });
  return { ...trained, model: loadModel(trained.file), reads: source.reads };
}

/** Trains the linear or the logistic model, whichever suits the target. */
export async function trainLinear(table, fields = {}, options = {}) {
  const source = sourceOf(table, options);
  const spec = specOf(fields);
  const column = findTarget(spec, source.columns);
  const tasks = possibleTasks(spec, column);
  const task = tasks.length > 1 ? (await inferTask(source, column)).task : tasks[0];
  const algorithm = task === 'REGRESSION' ? 'LINEAR_REGRESSION' : 'LOGISTIC_REGRESSION';
  return train(table, { algorithm, ...fields }, options);
}

export const rowsOf = (table) =>
  Object.values(table)[0].map((_, row) =>
    Object.fromEntries(Object.entries(table).map(([name, values]) => [name, values[row]])),
  );

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

export function seededRandom(seed) {
  let state = seed;
  const next = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  times(3, next);
  return next;
}
