import { Client, expectProblem } from '../../support/client.js';
import { objectKeys } from '../../support/internals.js';
import { csv } from '../../support/tables.js';

const TYPED = `id,score,ok,day,at,note
9007199254740993,1.5,true,2024-02-29,2024-02-29 23:59:59.25,"a, ""b"""
-7,inf,false,1999-12-31,2000-01-01 00:00:00,é
,,,,,z
`;
const TYPED_ROWS = [
  {
    id: '9007199254740993',
    score: 1.5,
    ok: true,
    day: '2024-02-29',
    at: '2024-02-29T23:59:59.25',
    note: 'a, "b"',
  },
  { id: -7, score: 'Infinity', ok: false, day: '1999-12-31', at: '2000-01-01T00:00:00', note: 'é' },
  { id: null, score: null, ok: null, day: null, at: null, note: 'z' },
];

let api;
beforeEach(async () => (api = await Client.ofNewProject()));

describe('a dataset', () => {
  it('has typed columns, and loses no value that JSON numbers cannot hold', async () => {
    const dataset = await api.upload('typed', TYPED);
    expect(dataset).toMatchObject({ name: 'typed', version: 1, rowCount: 3, warnings: [] });
    expect(dataset.columns.map((column) => column.type)).toEqual([
      'INTEGER',
      'FLOAT',
      'BOOLEAN',
      'DATE',
      'TIMESTAMP',
      'STRING',
    ]);
    expect(await api.read('/v1/datasets/typed')).toEqual(dataset);
    expect(await api.rows('typed')).toEqual(TYPED_ROWS);
    expect((await api.data('{ dataset(ref: "typed") { rows { rows } } }')).dataset.rows.rows).toEqual(
      TYPED_ROWS,
    );
  });

  it('keeps awkward names as text', async () => {
    const names = ['__proto__', 'a"b', "x'); DROP TABLE t;--", 'file_row_number', '$type'];
    const name = 'Prix "été"; 100% \\ ?#';
    await api.upload(
      name,
      `${names.map((text) => `"${text.replaceAll('"', '""')}"`).join(',')}\n1,2,3,4,5\n6,7,8,9,10\n`,
    );
    const path = `/v1/datasets/${encodeURIComponent(name)}`;
    const first = await api.read(`${path}/rows?limit=1`);
    const second = await api.read(`${path}/rows?after=${first.next}`);
    expect(Object.entries(second.rows[0])).toEqual(names.map((column, index) => [column, 6 + index]));
    expect((await api.read(`${path}/profile?wait=60`)).columns.map((column) => column.name)).toEqual(names);
    const { headers } = await api.get(`${path}/export`).expect(200);
    expect(headers['content-disposition']).toMatch(/^attachment; filename=/);
  });

  it('pages in file order, without a gap or a repeat', async () => {
    const values = Array.from({ length: 130_000 }, (_unused, index) => (index * 7919) % 130_003);
    await api.upload(
      'long',
      csv(
        ['v', 'w'],
        values.map((value) => [value, 'x']),
      ),
    );
    const seen = [];
    for (let after = ''; after !== null;) {
      const page = await api.read(`/v1/datasets/long/rows?limit=10000${after && `&after=${after}`}`);
      seen.push(...page.rows.map((row) => row.v));
      after = page.next;
    }
    expect(seen).toEqual(values);
    expectProblem(
      await api.get('/v1/datasets/long/rows?limit=10001'),
      400,
      'INVALID_REQUEST',
      /limit.*10000.*10001/,
    );
  });

  it('refuses a cursor of another version', async () => {
    await api.upload('t', 'a,b\n1,2\n3,4\n');
    const { next } = await api.read('/v1/datasets/t/rows?limit=1');
    await api.upload('t', 'a,b\n5,6\n7,8\n');
    expectProblem(
      await api.get(`/v1/datasets/t/rows?after=${next}`),
      400,
      'INVALID_REQUEST',
      /belongs to dataset/,
    );
    expect((await api.read(`/v1/datasets/t@1/rows?after=${next}`)).rows).toEqual([{ a: 3, b: 4 }]);
  });

  it('exports as CSV, JSON Lines and Parquet', async () => {
    await api.upload('typed', TYPED);
    expect(String(await api.download('/v1/datasets/typed/export?format=csv'))).toBe(TYPED);
    const lines = String(await api.download('/v1/datasets/typed/export?format=jsonl'))
      .trim()
      .split('\n');
    expect(lines[0]).toContain('"id":9007199254740993,');
    expect(JSON.parse(lines[1])).toMatchObject({
      id: -7,
      score: 'Infinity',
      ok: false,
      day: '1999-12-31',
      note: 'é',
    });
    const parquet = await api.download('/v1/datasets/typed/export?format=parquet');
    expect([parquet.subarray(0, 4), parquet.subarray(-4)].map(String)).toEqual(['PAR1', 'PAR1']);
    expectProblem(
      await api.get('/v1/datasets/typed/export?format=xml'),
      400,
      'INVALID_REQUEST',
      /csv.*jsonl.*parquet/,
    );
  });

  it('exports a table of many slices with one header', async () => {
    const header = Array.from({ length: 200 }, (_unused, index) => `c${index}`);
    const file = csv(
      header,
      Array.from({ length: 20_500 }, (_unused, row) => [row, ...Array(199).fill(row % 10)]),
    );
    await api.upload('big', file);
    expect(String(await api.download('/v1/datasets/big/export')) === file).toBe(true);
  });
});

describe('names and versions', () => {
  it('never give a version number twice', async () => {
    const made = await Promise.all([1, 2, 3].map((value) => api.upload('t', `a,b\n${value},x\n`)));
    expect(made.map((dataset) => dataset.version).sort()).toEqual([1, 2, 3]);
    await api.delete('/v1/datasets/t').expect(204);
    expect((await api.read('/v1/datasets/t')).version).toBe(2);
    expect((await api.upload('t', 'a,b\n4,x\n')).version).toBe(4);
    expectProblem(await api.get('/v1/datasets/t@3'), 404, 'NOT_FOUND', /t@3/);
  });

  it('list newest first, in pages', async () => {
    for (const name of ['a', 'b', 'a']) await api.upload(name, 'x,y\n1,2\n');
    const label = ({ name, version }) => `${name}@${version}`;
    const first = await api.read('/v1/datasets?limit=2');
    const second = await api.read(`/v1/datasets?limit=2&after=${first.next}`);
    expect([...first.items, ...second.items].map(label)).toEqual(['a@2', 'b@1', 'a@1']);
    expect(second.next).toBeNull();
    const { datasets } = await api.data(
      '{ datasets(first: 1, name: "a") { edges { cursor node { name version } } pageInfo { hasNextPage endCursor } } }',
    );
    expect(datasets.edges.map((edge) => label(edge.node))).toEqual(['a@2']);
    expect(datasets.pageInfo).toEqual({ hasNextPage: true, endCursor: datasets.edges[0].cursor });
  });

  it.each(['', 'a@2', 'a/b', '..', 'a\0b', ' a', `ds_${'0'.repeat(32)}`])(
    'refuse the name %j',
    async (name) => {
      expectProblem(await api.sendFile({ name }, 'a,b\n1,2\n'), 400, 'INVALID_REQUEST', /^name/);
    },
  );

  it.each(['%00', 't@0', 't@99999999999999999999', '@', '%F0%9F%92%A5'])(
    'find nothing for %s',
    async (ref) => {
      expectProblem(await api.get(`/v1/datasets/${ref}`), 404, 'NOT_FOUND');
    },
  );
});

it('leaves no bytes behind when a dataset is deleted', async () => {
  await api.upload('t', 'a,b\n1,2\n');
  expect(await objectKeys(api)).toHaveLength(2);
  await api.delete('/v1/datasets/t').expect(204);
  expect(await objectKeys(api)).toEqual([]);
  expect((await api.read('/v1/uploads')).items).toEqual([]);
});
