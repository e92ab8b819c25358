import { gzipSync } from 'node:zlib';
import { Client, expectProblem } from '../../support/client.js';
import { objectKeys } from '../../support/internals.js';

let api;
beforeEach(async () => (api = await Client.ofNewProject()));

const partKeys = async () => (await objectKeys(api)).filter((key) => key.includes('/outputs/'));

it('detects formats by content, and joins them', async () => {
  await api.upload('first', 'a,b\n1,x\n');
  const { body } = await api
    .call('post', '/v1/datasets?name=t&wait=60')
    .attach('file', await api.download('/v1/datasets/first/export?format=parquet'), 'really-parquet.csv')
    .attach('file', gzipSync('[{"b": "y", "a": 2}]'), "../x'; \u00e9.txt")
    .attach('file', Buffer.from('{"a": 3.5}\n{"b": "z"}\n'), 'lines');
  expect(body.result.reading.files).toMatchObject([
    { format: 'PARQUET' },
    { format: 'JSON', compression: 'GZIP', name: "x'; é.txt" },
    { format: 'JSON_LINES' },
  ]);
  expect(await api.rows('t')).toEqual([
    { a: 1, b: 'x' },
    { a: 2, b: 'y' },
    { a: 3.5, b: null },
    { a: null, b: 'z' },
  ]);
});

it('takes each option from the query string', async () => {
  const query =
    'encoding=latin1&delimiter=:&headerRow=2&decimalMark=,&nullWords=x&nullWords=y&dateFormat=DMY&columnTypes=id:STRING&strict=true';
  const file = Buffer.from('a:b:c\nid:né:day\n1:1.234:01/02/2024\n2:x:y\n', 'latin1');
  await api.sendFile(`name=t&wait=60&${query}`, file).expect(200);
  expect(await api.rows('t')).toEqual([
    { id: '1', né: 1234, day: '2024-02-01' },
    { id: '2', né: null, day: null },
  ]);
  expectProblem(
    await api.sendFile('name=t&delimeter=;', file),
    400,
    'INVALID_REQUEST',
    /Did you mean "delimiter"/,
  );
  expectProblem(
    await api.sendFile('name=t&columnTypes=id:TEXT', file),
    400,
    'INVALID_REQUEST',
    /columnTypes.*STRING/,
  );
  expectProblem(await api.sendFile('name=t&headerRow=-1', file), 400, 'INVALID_REQUEST', /headerRow/);
});

it('reads a stored upload again, also after a failure', async () => {
  const first = await api.upload('t', 'day,n\n01/02/2024,1\n');
  expect(first.warnings).toMatchObject([{ code: 'AMBIGUOUS_DATE_ORDER' }]);
  const mutation =
    'mutation { submitJob(wait: 60, spec: {ingest: {dataset: "t", options: {dateFormat: "DMY"}}}) { dataset { version uploadIds warnings { code } } } }';
  expect((await api.data(mutation)).submitJob.dataset).toEqual({
    version: 2,
    uploadIds: first.uploadIds,
    warnings: [],
  });
  await api.delete('/v1/datasets/t@1').expect(204);
  await api.run({ ingest: { dataset: 't', name: 'copy', options: { dateFormat: 'DMY' } } });
  expect(await api.rows('copy')).toEqual([{ day: '2024-02-01', n: 1 }]);

  const { body: failed } = await api.sendFile({ name: 'u', strict: true, wait: 60 }, 'a,b\n1,2\n3,4,5\n');
  expect(failed).toMatchObject({ status: 'FAILED', attempts: 1, error: { code: 'MALFORMED_ROW' } });
  expect((await api.run({ ingest: { upload: failed.spec.ingest.upload, name: 'u' } })).result.rowCount).toBe(
    1,
  );
});

it('pages through the rejected rows', async () => {
  await api.upload('t', 'a,b\n1,2\n3,4,5\n6,7\n8,9,10\n11,12\n');
  const first = await api.read('/v1/datasets/t/rejected?limit=1');
  expect(first.items).toEqual([
    { file: null, line: 3, reason: 'Expected 2 fields, found 3.', text: '3,4,5' },
  ]);
  const { dataset } = await api.data(
    `{ dataset(ref: "t") { rejected(after: "${first.next}") { items { line } next } } }`,
  );
  expect(dataset.rejected).toEqual({ items: [{ line: 5 }], next: null });
  await api.upload('clean', 'a,b\n1,2\n');
  expect(await api.read('/v1/datasets/clean/rejected')).toEqual({ items: [], next: null });
});

describe('appending', () => {
  const append = (content) => api.upload('t', content, { append: true });

  it('makes a new version from the old parts and one new one', async () => {
    const first = await append('id,code,n,later,old\n1,007,5,,x\n');
    const [oldPart] = await partKeys();
    const second = await append('n,id,code,later,new\n1.5,b2,12,2024-01-31,true\n');
    const rows = [
      { id: '1', code: '007', n: 5, later: null, old: 'x', new: null },
      { id: 'b2', code: '12', n: 1.5, later: '2024-01-31', old: null, new: true },
    ];
    expect(second.columns.map((column) => column.type)).toEqual([
      'STRING',
      'STRING',
      'FLOAT',
      'DATE',
      'STRING',
      'BOOLEAN',
    ]);
    expect(second).toMatchObject({ version: 2, inputIds: [second.uploadIds[1], first.id] });
    expect(second.warnings.map((warning) => warning.code)).toEqual([
      'COLUMNS_DIFFER',
      'COLUMNS_DIFFER',
      'TYPE_CHANGED',
      'TYPE_CHANGED',
    ]);
    expect(await partKeys()).toEqual([oldPart, expect.any(String)]);
    expect(await api.rows('t@1')).toEqual([{ id: 1, code: '007', n: 5, later: null, old: 'x' }]);

    await api.delete('/v1/datasets/t@1').expect(204);
    expect(await api.rows('t')).toEqual(rows);
    await api.upload('merged', await api.download('/v1/datasets/t/export?format=parquet'));
    expect(await api.rows('merged')).toEqual(rows);
    await api.run({ ingest: { dataset: 't' } });
    expect(await api.rows('t@3')).toEqual(rows);
  });

  it('reads dates that are ambiguous in the format of the earlier rows', async () => {
    await append('day,n\n25/03/2024,1\n');
    await append('day,n\nNA,2\n');
    const last = await append('day,n\n01/04/2024,3\n');
    expect((await api.rows('t')).map((row) => row.day)).toEqual(['2024-03-25', null, '2024-04-01']);
    expect(last.warnings.map((warning) => warning.code)).toEqual(['AMBIGUOUS_DATE_ORDER']);
  });

  it('reads numbers that are ambiguous in the format of the earlier rows', async () => {
    await append('name\tprice\tweight\na\t1.200,5\t0,25\n');
    await append('name\tprice\tweight\nb\t2.500\t1,250\n');
    expect(await api.rows('t')).toEqual([
      { name: 'a', price: 1200.5, weight: 0.25 },
      { name: 'b', price: 2500, weight: 1.25 },
    ]);
  });

  it('loses no rows when several come at once', async () => {
    await Promise.all([1, 2, 3, 4, 5].map((n) => append(`n,text\n${n},x\n`)));
    expect((await api.rows('t')).map((row) => row.n).sort()).toEqual([1, 2, 3, 4, 5]);
  });

  it('keeps the digits of old ids when fractions arrive', async () => {
    await append('n,text\n9007199254740993,x\n');
    await append('n,text\n0.5,y\n');
    expect((await api.rows('t')).map((row) => row.n)).toEqual(['9007199254740993', '0.5']);
  });
});

it('exports CSV that a spreadsheet will not run, unless asked', async () => {
  const file = '=name,n\n=1+1,-5\n@x,-1.5\n';
  await api.upload('t', file);
  expect(String(await api.download('/v1/datasets/t/export'))).toBe("'=name,n\n'=1+1,-5.0\n'@x,-1.5\n");
  expect(String(await api.download('/v1/datasets/t/export?formulaSafe=false'))).toBe(
    '=name,n\n=1+1,-5.0\n@x,-1.5\n',
  );
});
