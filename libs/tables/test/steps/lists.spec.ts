import { run, texts } from './run-steps.js';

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

  // Plain items between bars or commas take the fast path. Other items, and any between tildes, take the general path.
  describe.each(['||', ',', '~'])('split at %s', (separator) => {
    const split = async (options, ...lists) =>
      (
        await run(
          [{ split: { column: 'p', separator, ...options } }],
          texts(...lists.map((pieces) => pieces.join(separator))),
        )
      ).column('p');

    it.each([
      ['INTEGER', ['0', '-12', '', 'None', 'NA'], [0, -12, null, null, null], ' 7', 7],
      ['FLOAT', ['0.1', '-3', 'null'], [0.1, -3, null], '1e3', 1000],
      [
        'TIMESTAMP',
        ['2022-06-18T23:05:00.000-04:00', '', '2022-01-01T00:30:00+05:30'],
        ['2022-06-19T03:05:00', null, '2021-12-31T19:00:00'],
        '2024-02-29 10:00:00',
        '2024-02-29T10:00:00',
      ],
      [
        'TIMESTAMP',
        ['2022-06-18 23:05:00', '2022-06-18T23:05:01Z'],
        ['2022-06-18T23:05:00', '2022-06-18T23:05:01'],
        '2022-06-18T23:05:00-01:00',
        '2022-06-19T00:05:00',
      ],
    ])(
      'have the same %s values beside an item in another format',
      async (type, plain, values, odd, value) => {
        expect(await split({ type }, plain, [...plain, odd], [''])).toEqual([
          values,
          [...values, value],
          [null],
        ]);
      },
    );

    it('take only the given words for missing, and no number that is too large', async () => {
      const options = { type: 'INTEGER', nullWords: ['-1'] };
      expect(await split(options, ['-1', '2'])).toEqual([[null, 2]]);
      await expect(split(options, ['1', 'None'])).rejects.toThrow(/has "None"/);
      await expect(split(options, ['1', '9'.repeat(19)])).rejects.toThrow(/has "9{19}"/);
    });
  });

  it('are exploded together', async () => {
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
