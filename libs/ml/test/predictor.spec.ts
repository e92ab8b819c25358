import { checkPredictColumns, loadModel, PredictionNotes } from '#ml';
import { refusal } from './support/checks.js';
import { seededRandom, sourceOf, times, trainLinear } from './support/tables.js';

const random = seededRandom(9);
const table = {
  size: times(60, (row) => row % 6),
  code: times(60, (row) => (row % 5 < 3 ? '001' : '052')),
  open: times(60, () => random() < 0.5),
  day: times(60, () => Math.floor(random() * 400)),
  clock: times(60, () => Math.floor(random() * 86_400)),
};
const y = table.size.map(
  (size, row) =>
    size +
    10 * (table.code[row] === '052') +
    100 * table.open[row] +
    table.day[row] +
    table.clock[row] / 3600,
);
const zero = { size: 0, code: '001', open: false, day: '1970-01-01', clock: '00:00:00' };
let file, model, report;

beforeAll(async () => {
  ({ file, model, report } = await trainLinear(
    { ...table, y },
    {},
    { types: { day: 'TIMESTAMP', clock: 'TIME' } },
  ));
});

describe('online prediction', () => {
  it.each([
    [{ size: ' 2.5e0 ' }, 2.5, []],
    [{ code: '052', unused: [1] }, 10, []],
    [{ code: 52 }, 10, []],
    [{ open: true }, 100, []],
    [{ open: 'TRUE' }, 100, []],
    [{ day: '1970-02-01' }, 31, []],
    [{ day: '1970-01-02 12:00:00' }, 1.5, []],
    [{ day: '1970-01-02T12:00:00.000+06:00' }, 1.25, []],
    [{ clock: '02:30' }, 2.5, []],
    [{ size: null }, 2.5, ['MISSING_VALUES']],
    [{ size: '' }, 2.5, ['MISSING_VALUES']],
    [{ size: '-Infinity' }, 2.5, ['INFINITE_VALUES']],
    [{ code: null }, 0, ['MISSING_VALUES']],
    [{ code: '52' }, 0, ['UNSEEN_CATEGORY']],
  ])('takes %j', (cells, expected, codes) => {
    const { predictions, warnings } = model.predictRows([{ ...zero, ...cells }]);
    expect(predictions).toEqual([
      { prediction: expect.closeTo(expected, 9), probabilities: null, outputs: [], explanation: null },
    ]);
    expect(warnings.map(({ code }) => code)).toEqual(codes);
  });

  it.each([
    ['size', 'large'],
    ['size', '0x10'],
    ['size', [1]],
    ['code', { a: 1 }],
    ['open', 7],
    ['day', '2023-02-30'],
    ['day', '2023-13-01'],
    ['day', 1_700_000_000],
    ['clock', '25:00'],
  ])('refuses a %s of %j, by row and column', (name, value) => {
    expect(() => model.predictRows([zero, { ...zero, [name]: value }])).toThrow(
      refusal('INVALID_VALUE', new RegExp(`^rows\\[1\\], column "${name}": expected`)),
    );
  });

  it('names every absent feature', () => {
    expect(() => model.predictRows([zero, { Size: 1, open: true, day: null, clock: null }])).toThrow(
      refusal('MISSING_COLUMN', /^rows\[1\] lacks "size", "code".*Is "Size" meant to be "size"/),
    );
  });
});

describe('batch prediction', () => {
  async function score(cells) {
    const rest = Object.fromEntries(
      Object.entries(zero).map(([name, value]) => [name, times(3, () => value)]),
    );
    const source = sourceOf({ ...rest, ...cells }, { chunkRows: 2 });
    const notes = new PredictionNotes();
    const predictions = [];
    for await (const frame of source.read(model.requestFor(source.columns))) {
      predictions.push(...model.predictFrame(frame, notes).predictions);
    }
    return [
      predictions.map((value) => Math.round(value * 1e6) / 1e6 + 0),
      notes.warnings().map(({ message }) => message),
    ];
  }

  it('counts missing values across chunks, also in a column of nothing but nulls', async () => {
    expect(await score({ size: [null, null, null], code: ['x', '052', 'z'] })).toEqual([
      [2.5, 12.5, 2.5],
      [
        '"size" is missing in 3 rows; the training mean was used instead.',
        '"code" has a category that the model does not know in 2 rows, such as "x", "z"; "001" was used instead.',
      ],
    ]);
  });

  it('reads numbers from text, and codes from numbers', async () => {
    expect(await score({ size: ['1', '2', '3'], code: [1, 52, 1] })).toEqual([[1, 12, 3], []]);
    await expect(score({ size: ['1', '2', 'three'] })).rejects.toEqual(
      refusal('INVALID_VALUE', /"size".*"three"/),
    );
  });

  it('is checked against the schema', () => {
    const check = (columns) => () => checkPredictColumns(report.inputs, columns);
    const retyped = (name, type) =>
      report.inputs.map((column) => (column.name === name ? { name, type } : column));
    expect(check(report.inputs.slice(2))).toThrow(refusal('MISSING_COLUMN', /"size", "code"/));
    expect(check(retyped('size', 'DATE'))).toThrow(refusal('WRONG_COLUMN_TYPE', /"size" is DATE.*INTEGER/));
    expect(check(retyped('code', 'LIST'))).toThrow(refusal('WRONG_COLUMN_TYPE'));
    expect(check(retyped('day', 'DATE'))).not.toThrow();
  });
});

describe('the model file', () => {
  it('is refused when it is newer', () => {
    expect(() => loadModel(file.with(8, 2))).toThrow(
      refusal('UNSUPPORTED_FORMAT_VERSION', /version 2.*Upgrade/),
    );
  });

  it('is refused when it is cut short anywhere', () => {
    for (let length = 0; length < file.length; length += 7) {
      expect(() => loadModel(file.subarray(0, length))).toThrow(refusal('UNREADABLE_FILE'));
    }
  });
});
