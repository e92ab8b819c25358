// What only a large table brings into play: spills, and a start from a sample.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadModel, trainModel } from '#ml';
import { seededRandom, sourceOf, specOf, times } from '../../ml/test/support/tables.js';
import { spillsIn } from '../src/spills.js';

const ROWS = 170_001;
const random = seededRandom(3);
const x = times(ROWS, () => 10 * random());
const kind = times(ROWS, () => 'abc'[Math.floor(3 * random())]);
const y = times(ROWS, (row) =>
  random() < 1 / (1 + Math.exp(2 - 0.5 * x[row] + Number(kind[row] === 'b'))) ? 'yes' : 'no',
);
const spec = specOf({ algorithm: 'LOGISTIC_REGRESSION', validation: { testFraction: 0 } });

async function train(options) {
  const source = sourceOf({ x, kind, y }, { chunkRows: 30_000 });
  return {
    ...(await trainModel(source, spec, { onProgress: () => undefined, ...options })),
    reads: source.reads,
  };
}

it('solves the score equations, and gives the same model from memory, from spills and from the source', async () => {
  const inMemory = await train({ memoryBudgetBytes: 2 ** 30 });
  const model = loadModel(inMemory.file);
  const { predictions } = model.predictRows(
    times(ROWS, (row) => ({ x: x[row], kind: kind[row] })),
    {},
  );
  const errors = predictions.map(
    ({ probabilities }, row) => probabilities[1].probability - Number(y[row] === 'yes'),
  );
  for (const term of [(row) => x[row], ...[...'abc'].map((one) => (row) => Number(kind[row] === one))])
    expect(errors.reduce((total, error, row) => total + error * term(row), 0) / ROWS).toBeCloseTo(0, 8);

  const workDir = mkdtempSync(join(tmpdir(), 'assay-spills-'));
  try {
    let files = 0;
    const spills = spillsIn({ options: { workDir }, newPath: () => join(workDir, String(files++)) });
    const spilled = await train({ memoryBudgetBytes: 2 ** 21, spills });
    const full = await train({
      memoryBudgetBytes: 2 ** 21,
      spills: { open: () => ({ ...spills.open(), append: () => false }) },
    });
    expect([spilled.file, full.file]).toEqual([inMemory.file, inMemory.file]);
    expect(readdirSync(workDir)).toHaveLength(2);
    expect([spilled.reads, full.reads > spilled.reads + 4]).toEqual([inMemory.reads, true]);
  } finally {
    rmSync(workDir, { recursive: true });
  }
});
