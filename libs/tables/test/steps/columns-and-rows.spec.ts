import { check, run } from './run-steps.js';

it.each([
  [
    [{ select: { columns: ['id'] } }, { fillMissing: { column: 'age', value: 1 } }],
    'UNKNOWN_COLUMN',
    /^steps\[1\]\.fillMissing: .*"age"/,
  ],
  [[{ drop: { columns: ['z*'] } }], 'UNKNOWN_COLUMN', /pattern "z\*"/],
  [[{ drop: { columns: ['*'] } }], 'INVALID_PARAMETER', /no column would be left/],
  [[{ rename: { column: 'id', as: 'AGE' } }], 'DUPLICATE_COLUMN', /"age"/],
  [[{ filter: { where: 'agee > 1' } }], 'UNKNOWN_COLUMN', /^steps\[0\]\.filter: .*"age"/s],
  [[{ filter: { where: 'age' } }], 'INVALID_SQL', /not true or false/],
  [
    [{ derive: { name: 'y', expression: "(SELECT 1 FROM 'x.csv')" } }],
    'SQL_NOT_ALLOWED',
    /^steps\[0\]\.derive/,
  ],
  [[{ fillMissing: { column: 'team', strategy: 'MEAN' } }], 'WRONG_COLUMN_TYPE', /"team" is STRING/],
  [[{ fillMissing: { column: 'age', value: 'old' } }], 'INVALID_VALUE', /"age" is INTEGER.*"old"/],
  [[{ cast: { column: 'x', type: 'DATE' } }], 'WRONG_COLUMN_TYPE', /"x"/],
  [[{ explode: { column: 'team' } }], 'WRONG_COLUMN_TYPE', /Split it first/],
  [[{ bucketize: { column: 'x', splits: [0, 2, 1] } }], 'INVALID_PARAMETER', /rising/],
  [[{ bucketize: { column: 'x', splits: [0, 2], labels: ['a', 'b'] } }], 'INVALID_PARAMETER', /1 labels/],
  [[{ join: { dataset: 'teams', on: ['id'], rightOn: ['team'] } }], 'WRONG_COLUMN_TYPE', /Cast one/],
  [[{ union: { dataset: 'teams' } }], 'MISSING_COLUMN', /"id", "x"/],
  [[{ aggregate: { metrics: [{ fn: 'SUM', column: 'team' }] } }], 'WRONG_COLUMN_TYPE', /"team"/],
])('refuses %j without reading data', async (steps, code, message) => {
  await expect(check(steps)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});

it('selects, drops and renames, by name and by pattern', async () => {
  expect(Object.keys((await run([{ select: { columns: ['x', '*a*', 'age'] } }])).types)).toEqual([
    'x',
    'team',
    'age',
  ]);
  const { rows, reports } = await run([
    { drop: { columns: ['?', 't*m'] } },
    { rename: { column: 'age', as: 'a"b' } },
  ]);
  expect([rows[0], reports[0].droppedColumns]).toEqual([{ id: 1, 'a"b': 10 }, ['team', 'x']]);
});

it('filters and derives, and counts what each step drops', async () => {
  const steps = [
    { filter: { where: 'id > 1' } },
    { derive: { name: 'x', expression: 'age / 4' } },
    { dropMissing: { columns: ['age'] } },
    { limit: { count: 2 } },
  ];
  const { rows, reports, isDeterministic } = await run(steps);
  expect(rows).toEqual([
    { id: 3, team: null, age: 30, x: 7.5 },
    { id: 4, team: 'b', age: 21, x: 5.25 },
  ]);
  expect([reports.map((report) => report.droppedRowCount), isDeterministic]).toEqual([[1, null, 2, 1], true]);
  expect((await run([{ dropMissing: { columns: ['age', 'x'], how: 'ALL' } }])).column('id')).toEqual([
    1, 2, 3, 4, 5,
  ]);
});

it('computes a random column once, however often it is used', async () => {
  const { rows, isDeterministic } = await run([
    { derive: { name: 'r', expression: 'random()' } },
    { derive: { name: 's', expression: 'r' } },
    { filter: { where: 'r = s' } },
  ]);
  expect([rows.length, isDeterministic]).toEqual([6, false]);
});
