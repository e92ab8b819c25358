import { readFileSync } from 'node:fs';
import { Client, expectProblem } from '../../support/client.js';

let api;
beforeEach(async () => (api = await Client.ofNewProject()));

const fixture = (path) => readFileSync(`test/fixtures/reading/${path}`);

// Each loads a library on demand, which the build must have bundled.
it.each([
  ['unpack/pax.tar.bz2', 4, { format: 'CSV', compression: 'BZIP2' }],
  ['unpack/v7.tar.xz', 1, { format: 'CSV', compression: 'XZ' }],
  ['unpack/streams.zst', 1, { format: 'CSV', compression: 'ZSTD' }],
  ['arrow/zstd.arrow', 5000, { format: 'ARROW' }],
  ['workbook/report.xls', 5, { format: 'XLS', sheet: 'Orders' }],
  ['workbook/report.ods', 5, { format: 'ODS', sheet: 'Orders' }],
])('reads %s', async (path, rowCount, file) => {
  const dataset = await api.upload('t', fixture(path));
  expect([dataset.rowCount, dataset.reading.files[0]]).toMatchObject([rowCount, file]);
});

it('reads the chosen files of an archive', async () => {
  await api.upload('t', fixture('unpack/hive.tar.gz'), { entries: '**/month=1?/*' });
  expect((await api.rows('t')).map(({ n }) => n).sort()).toEqual([3, 4]);
});

it.each([undefined, 'cp949', 'UHC'])('reads cp949 with the encoding %s', async (encoding) => {
  // From Python's codec. 똠 and 햏 are not in EUC-KR.
  const bytes = Buffer.from('c0ccb8a72cb1ddbed70ab1e88c63b9e62c310ab9dac164c0da2c320a', 'hex');
  await api.upload('t', bytes, encoding && { encoding });
  expect(await api.rows('t')).toEqual([
    { 이름: '김똠방', 금액: 1 },
    { 이름: '박햏자', 금액: 2 },
  ]);
});

describe.each([
  ['xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
  ['arrow', 'application/vnd.apache.arrow.file'],
])('an export as %s', (format, mediaType) => {
  it('gives each version of a dataset that was appended to, as it is', async () => {
    const first = await api.upload('t', 'id,n,day\n9007199254740993,5,2024-02-29\n');
    const second = await api.upload('t', 'id,n,day,note\n2,1.5,2024-03-01 10:00:00,=A1\n', { append: true });
    for (const { version, columns } of [first, second]) {
      const response = await api
        .get(`/v1/datasets/t@${version}/export?format=${format}`)
        .responseType('blob');
      expect(response.headers).toMatchObject({
        'content-type': mediaType,
        'content-disposition': expect.stringContaining(`t.${format}`),
      });
      expect(await api.upload('again', response.body)).toMatchObject({ columns, warnings: [] });
      expect(await api.rows('again')).toEqual(await api.rows(`t@${version}`));
    }
    expect(await api.rows('again')).toEqual([
      { id: '9007199254740993', n: 5, day: '2024-02-29T00:00:00', note: null },
      { id: 2, n: 1.5, day: '2024-03-01T10:00:00', note: '=A1' },
    ]);
  });
});

it('refuses a workbook that a sheet cannot hold', async () => {
  await api.upload('long', `n,text\n1,${'x'.repeat(40_000)}\n`);
  expectProblem(await api.get('/v1/datasets/long/export?format=xlsx'), 413, 'TOO_LARGE', /"text".*32767/);
  await api.upload('tall', `n\n${'1\n'.repeat(2 ** 20)}`);
  expectProblem(await api.get('/v1/datasets/tall/export?format=xlsx'), 413, 'TOO_LARGE', /1048576 rows/);
});
