import { run } from './run-steps.js';

describe('lists', () => {
  const LEGS = [
    `FROM (VALUES ('A||B', '1||None||3'), (NULL, NULL), ('||C', '4')) t(names, km)`,
    { names: 'STRING', km: 'STRING' },
  ];
  const SPLIT = [
    { split: { column: 'names', separator: '||' } },
    { split: { column: 'km', separator: '||', type: 'INTEGER' } },
  ];

  it('are split with a type', async () => {
    expect(await run(SPLIT, LEGS)).toMatchObject({
      types: { names: 'STRING[]', km: 'INTEGER[]' },
      rows: [
        { names: ['A', 'B'], km: [1, null, 3] },
        { names: null, km: null },
        { names: [null, 'C'], km: [4] },
      ],
    });
    await expect(run([{ split: { column: 'names', separator: '||', type: 'FLOAT' } }], LEGS)).rejects.toThrow(
      /"names" has "A"/,
    );
  });

  it('are exploded in step', async () => {
    const { rows, report } = await run(
      [...SPLIT, { explode: { columns: ['names', 'km'], position: 'at' } }],
      LEGS,
    );
    expect(rows.map(Object.values)).toEqual([
      ['A', 1, 0],
      ['B', null, 1],
      [null, 3, 2],
      [null, 4, 0],
      ['C', null, 1],
    ]);
    expect(report.droppedRowCount).toBe(1);
    const kept = await run(
      [
        ...SPLIT,
        { sort: { by: [{ column: 'km', descending: true }] } },
        { explode: { column: 'km', as: 'one', keepEmpty: true } },
      ],
      LEGS,
    );
    expect(kept.column('one')).toEqual([4, 1, null, 3, null]);
  });
});

// The examples in the documentation of java.time.Duration.parse, and its refusals.
