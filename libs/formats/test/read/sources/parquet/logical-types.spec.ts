import { failure, fixture } from '../../../support/files.js';
import { readTable } from '../../../support/read-table.js';

const read = (name) => readTable(fixture(`arrow/${name}`));

it.each(['periods.parquet', 'periods.feather'])(
  'gives each period of %s the start that pandas gives',
  async (name) => {
    const { names, types, rows, codes } = await read(name);
    const asTimestamp = (value) => (value?.length === 10 ? `${value}T00:00:00` : value);
    expect(names).toHaveLength(40);
    for (let at = 0; at < names.length; at += 2) {
      expect([names[at], ...rows.map((row) => asTimestamp(row[at]))]).toEqual([
        names[at],
        ...rows.map((row) => row[at + 1]),
      ]);
      expect(types[at]).toBe(/[A-Z]/.test(names[at]) ? 'DATE' : 'TIMESTAMP');
    }
    expect(codes).toEqual(['PERIODS_AS_DATES']);
  },
);

it('converts an index of periods', async () => {
  expect((await read('period-index.parquet')).rows).toEqual([
    [1, '2023-11-01'],
    [2, '2023-12-01'],
  ]);
});

it.each(['durations.parquet', 'durations.arrow'])(
  'gives the durations of %s as exact seconds',
  async (name) => {
    const { types, rows, warnings } = await read(name);
    expect(types).toEqual(['INTEGER', 'FLOAT', 'INTEGER', 'FLOAT', 'DECIMAL', 'LIST', 'STRING']);
    expect(rows).toEqual([
      [5400, 1.5, 90_000, 2_592_000.1, '9223372036.854775807', [60, 0.5], '[{"d":5}]'],
      [-1, -0.001, 0, 0.3, -1e-9, [], '[]'],
      Array(7).fill(null),
    ]);
    expect(warnings).toEqual([
      failure('NESTED_AS_JSON', /"deep"/),
      failure('DURATIONS_AS_SECONDS', /"s", "ms", "us", "ns", "long", "laps"\./),
      failure('TIMES_AS_COUNTS', /"deep"/),
    ]);
  },
);

it.each(['fastparquet', 'polars'])('reads the durations that %s writes', async (writer) => {
  expect((await read(`durations-${writer}.parquet`)).rows.flat()).toEqual([172_801, -1.5, null]);
});

it.each(['us', 'ms', 'polars'])('finds the unit of trips-%s in its Arrow schema', async (name) => {
  const { rows, codes } = await read(`trips-${name}.parquet`);
  expect([rows.flat(), codes]).toEqual([[1, 1800, 2, 3900], ['DURATIONS_AS_SECONDS']]);
});

it('warns of an Arrow schema that it cannot decode', async () => {
  const bytes = fixture('arrow/trips-us.parquet');
  const start = bytes.indexOf('/////', bytes.indexOf('ARROW:schema'));
  const { rows, codes } = await readTable(bytes.fill('/', start, start + 40));
  expect([rows[0], codes]).toEqual([[1, 1_800_000_000], ['ARROW_SCHEMA_IGNORED']]);
});

it.each(['arrow', 'arrows', 'parquet'])(
  'keeps every digit of the 128-bit integers in .%s',
  async (ending) => {
    const { types, rows, warnings } = await read(`int128.${ending}`);
    const [two, ten] = [(power) => 2n ** BigInt(power), (power) => 10n ** BigInt(power)];
    expect(types).toEqual(['INTEGER', 'DECIMAL', 'STRING', 'STRING', 'LIST', 'INTEGER', 'INTEGER']);
    expect(rows).toEqual([
      [...[two(63) - 1n, two(100), two(127) - 1n, two(128) - 1n].map(String), [1, null, -3], 7, 60],
      [-2, String(1n - ten(38)), String(-two(127)), '1', [], -7, null],
      Array(7).fill(null),
    ]);
    expect(warnings).toEqual([
      failure('NUMBERS_AS_TEXT', /in "limits", "unsigned"\./),
      failure('DURATIONS_AS_SECONDS', /"took"/),
    ]);
  },
);

it.each(['arrow', 'parquet'])('names deeply nested 128-bit integers in .%s as the cause', (ending) =>
  expect(read(`int128-deep.${ending}`)).rejects.toMatchObject(
    failure('UNSUPPORTED_FILE', /128-bit integers nested in "deep"/),
  ),
);
