import { Client } from '../../support/client.js';
import { sql } from '../../support/internals.js';

let api;
beforeEach(async () => (api = await Client.ofNewProject()));

const append = (content, options = {}) => api.upload('t', content, { append: true, ...options });
const values = async (ref = 't') => (await api.rows(ref)).map(Object.values);
const losses = ({ warnings }) =>
  warnings.filter(({ code }) => code === 'ORIGINAL_TEXT_LOST').map(({ message }) => message);

it('keeps earlier rows as they were written, and earlier versions as they were', async () => {
  await append('rate,flag,size,day,price,n\n1.50,TRUE,1e3,31/01/2024,"$1,200",1\nNA,False,2.5e3,,$5,2\n');
  const widened = await append('rate,flag,size,day,price,n\nA7,maybe,big,soon,free,3\n');
  expect(await values()).toEqual([
    ['1.50', 'TRUE', '1e3', '31/01/2024', '$1,200', 1],
    [null, 'False', '2.5e3', null, '$5', 2],
    ['A7', 'maybe', 'big', 'soon', 'free', 3],
  ]);
  expect(losses(widened)).toEqual([]);
  expect(Object.keys(widened.reading).sort()).toEqual(['columns', 'files', 'rejectedRowCount']);
  expect((await values('t@1'))[0]).toEqual([1.5, true, 1000, '2024-01-31', 1200, 1]);
});

it('reads each upload again with its own options, however often columns widen', async () => {
  await append('x,day\n+1,25/03/2024\nbad,26/03/2024\n2,27/03/2024\n', { columnTypes: 'x:INTEGER' });
  await append('report\nx;day\n2,50;01/04/2024\n-9;02/04/2024\n', {
    headerRow: 2,
    decimalMark: ',',
    nullWords: '-9',
  });
  await append('[{"x": 3}]');
  await api.delete('/v1/datasets/t@1').expect(204);
  await sql(api.service, 'DELETE FROM "Job" WHERE "projectId" = $1 AND "status" = $2', [
    api.projectId,
    'SUCCEEDED',
  ]);
  expect(losses(await append('x,day\nA7,03/04/2024\n'))).toEqual([]);
  expect(losses(await append('x,day\n4.0,later\n'))).toEqual([]);
  expect(await values()).toEqual([
    ['+1', '25/03/2024'],
    ['2', '27/03/2024'],
    ['2,50', '01/04/2024'],
    [null, '02/04/2024'],
    ['3', null],
    ['A7', '03/04/2024'],
    ['4.0', 'later'],
  ]);
});

it('finds the options of a dataset that was stored without them', async () => {
  await append('n,x\n1,1.50\n');
  await append('n,x\n2,2.50\n3,9\n', { skipFooter: 1 });
  const forget = `UPDATE "Dataset" SET "readingJson" = ("readingJson"::jsonb - 'ingests')::text WHERE "projectId" = $1`;
  await sql(api.service, forget, [api.projectId]);
  expect(losses(await append('n,x\n4,A7\n'))).toEqual([]);
  expect((await api.rows('t')).map((row) => row.x)).toEqual(['1.50', '2.50', 'A7']);
});

it('keeps the text when two appends widen at once', async () => {
  await append('a,b\n1.50,TRUE\n');
  await Promise.all([append('a,b\nA7,FALSE\n'), append('a,b\n2.50,maybe\n')]);
  expect((await values()).sort()).toEqual([
    ['1.50', 'TRUE'],
    ['2.50', 'maybe'],
    ['A7', 'FALSE'],
  ]);
});

it('gives the next job of a workflow the text as it was written', async () => {
  await append('n,x\n1,1.50\n');
  const body = 'n,x\n2,A7\n';
  const { body: upload } = await api.post('/v1/uploads', { files: [{ size: body.length }] }).expect(201);
  await fetch(upload.files[0].parts[0].url, { method: 'PUT', body });
  const jobs = [
    { ingest: { upload: upload.id, name: 't', append: true } },
    { transform: { dataset: 't', steps: [{ filter: { where: "x = '1.50'" } }], saveAs: 'found' } },
  ];
  await api.post('/v1/workflows?wait=60', { jobs }).expect(200);
  expect(await values('found')).toEqual([[1, '1.50']]);
});

describe('says which column lost its original text', () => {
  it('when a job made the rows', async () => {
    await api.run({ query: { sql: 'SELECT 1.5::DOUBLE AS x, NULL::DATE AS day', tables: [], saveAs: 't' } });
    expect(losses(await append('x,day\nA7,soon\n'))).toEqual([
      expect.stringMatching(/"x".* 1 earlier value .*a job made/),
    ]);
  });

  it('when it had fractions from JSON', async () => {
    await append('[{"x": 1.50}]');
    expect(losses(await append('n,x\n2,A7\n'))).toEqual([expect.stringMatching(/"x".*JSON/)]);
  });

  it('when an upload is gone, and keeps that of the others', async () => {
    const { uploadIds } = await append('n,x\n1,1.50\n');
    await append('n,x\n2,2.50\n');
    await api.delete(`/v1/uploads/${uploadIds[0]}`).expect(204);
    expect(losses(await append('n,x\n3,A7\n'))).toEqual([expect.stringMatching(/"x".*upload was deleted/)]);
    expect((await api.rows('t')).map((row) => row.x)).toEqual(['1.5', '2.50', 'A7']);
  });

  it('when the upload no longer gives the stored values', async () => {
    await append('n;x\n1;1.500\n', { decimalMark: ',' });
    const change = `UPDATE "Dataset" SET "readingJson" = jsonb_set("readingJson"::jsonb, '{ingests,0,options}', '{"decimalMark": "."}')::text WHERE "projectId" = $1`;
    await sql(api.service, change, [api.projectId]);
    expect(losses(await append('n;x\n2;A7\n'))).toEqual([
      expect.stringMatching(/"x".*does not give the stored values/),
    ]);
    expect((await api.rows('t')).map((row) => row.x)).toEqual(['1500', 'A7']);
  });
});
