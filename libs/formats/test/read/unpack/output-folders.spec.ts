import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { readFiles, readPiece } from '#formats';
import { tableOfParts } from '#tables';
import { failure, fixture } from '../../support/files.js';
import { readBothWays, readTable } from '../../support/read-table.js';
import { allRows, inSharedSession } from '../../support/session.js';
import { zipOf } from '../../support/zip.js';

const LIMITS = { unpackedBytes: 2 ** 30, columns: 100, lineBytes: 2 ** 22 };
const part = (...numbers) => `n,word\n${numbers.map((n) => `${n},w\n`).join('')}`;
const numbersOf = ({ rows }) => rows.map(([n]) => n).sort();
const byNumber = ({ rows }) => rows.toSorted((a, b) => a[0] - b[0]);

/** Reads named uploads. With `childJobsOf`, child jobs do all the work that they are offered. */
const readUploads = (uploads, { childJobsOf, smallFileBytes } = {}) =>
  inSharedSession(async (session) => {
    const files = Object.entries(uploads).map(([name, bytes]) => {
      const path = session.newPath('upload');
      writeFileSync(path, bytes);
      return { name, path };
    });
    const request = { files, options: {}, limits: LIMITS, smallFileBytes };
    const { columns, parts, warnings } = await readFiles(
      session,
      request,
      () => undefined,
      childJobsOf?.(session, request),
    );
    return { rows: (await allRows(session, tableOfParts(columns, parts))).map(Object.values), warnings };
  });

describe('an output folder', () => {
  it('is read without its markers and empty parts, and with no warning', async () => {
    const read = await readTable(
      zipOf({
        'out/_SUCCESS': '',
        'out/._SUCCESS.crc': 'crc\0',
        'out/_started_7': '',
        'out/_committed_7': '{"added":["part-00001-tid-7-a.csv"],"removed":[]}',
        'out/_committed_vacuum9': '{"added":[],"removed":[]}',
        'out/_temporary/0/': '',
        'out/part-00000-tid-7-a.csv': '',
        'out/part-00001-tid-7-a.csv': part(1, 2),
        'out/part-00001-tid-7-a.csv.crc': 'crc\0',
        'out/part-00002-tid-7-a.csv': part(),
        'out/part-r-00003.gz': gzipSync(''),
        'out/000004_0': part(3),
        out_$folder$: '',
      }),
    );
    expect([numbersOf(read), read.warnings]).toEqual([[1, 2, 3], []]);
  });

  it('may have a Parquet part with no rows, but not only such parts', async () => {
    const [empty, full] = [fixture('parquet/no-rows.parquet'), fixture('parquet/snappy.parquet')];
    expect((await readTable(zipOf({ 'part-0.parquet': empty, 'part-1.parquet': full }))).rows).toHaveLength(
      100,
    );
    for (const bytes of [empty, ''])
      await expect(readTable(zipOf({ _SUCCESS: '', 'part-0': bytes }))).rejects.toMatchObject({
        code: 'EMPTY_FILE',
      });
  });

  it('gives a warning that its parts share only once', async () => {
    const parts = [0, 1, 2, 3, 4].map((n) => [`part-${n}`, fixture('arrow/durations-polars.parquet')]);
    expect((await readTable(zipOf(Object.fromEntries(parts)))).warnings).toEqual([
      failure('DURATIONS_AS_SECONDS', /^"part-0", "part-1", "part-2" and 2 more: Durations/),
    ]);
  });

  const OVERWRITTEN = {
    _SUCCESS: '',
    _committed_1: '{"added":["part-0-tid-1-a.csv"],"removed":[]}',
    _committed_2: '{"added":["part-0-tid-2-a.csv"],"removed":["part-0-tid-1-a.csv"]}',
    _started_2: '',
    _started_3: '',
    'part-0-tid-1-a.csv': part(1),
    'part-0-tid-2-a.csv': part(2),
    'part-0-tid-3-a.csv': part(3),
  };

  it.each([{ 'all.zip': zipOf(OVERWRITTEN) }, OVERWRITTEN])(
    'gives only the committed parts: %#',
    async (uploads) => {
      expect(await readUploads(uploads)).toEqual({
        rows: [[2, 'w']],
        warnings: [failure('FILE_SKIPPED', /tid-1-a.csv", "part-0-tid-3-a.csv" to be removed/)],
      });
    },
  );

  it('gives only the parts in a streaming sink’s log', async () => {
    const log = 'v1\n{"path":"s3a://b/o/part-0-a.csv","action":"add"}';
    const read = await readTable(
      zipOf({ 'o/_spark_metadata/0': log, 'o/part-0-a.csv': part(1), 'o/part-0-b.csv': part(1) }),
    );
    expect([numbersOf(read), read.codes]).toEqual([[1], ['FILE_SKIPPED']]);
  });

  it.each([
    { '_temporary/0/attempt_1/part-1.csv': part(2) },
    { _committed_1: '{"added":["part-0.csv","part-1.csv"],"removed":[]}' },
  ])('warns that rows may be missing: %#', async (entries) => {
    const read = await readTable(zipOf({ 'part-0.csv': part(1), ...entries }));
    expect([numbersOf(read), read.warnings]).toEqual([[1], [failure('INCOMPLETE_OUTPUT', /part-1.csv/)]]);
  });
});

describe('a Delta table', () => {
  it.each(['delta', 'delta-checkpoint'])('gives its latest version: %s', async (name) => {
    const read = await readTable(fixture(`unpack/${name}.tar.gz`));
    expect(byNumber(read)).toEqual([
      [1, 'São Paulo'],
      [2, 'a/b=c%'],
      [3, null],
      [5, 'new'],
    ]);
    expect(read.codes).toEqual(['FILE_SKIPPED']);
  });

  const commit = (version, action) => ({
    [`_delta_log/${String(version).padStart(20, '0')}.json`]: JSON.stringify(action),
  });
  const add = { path: 'a.parquet' };

  it.each([
    [
      'UNSUPPORTED_FILE',
      /deletion vectors/,
      commit(0, { add: { ...add, deletionVector: { cardinality: 1 } } }),
    ],
    [
      'UNSUPPORTED_FILE',
      /column mapping/,
      commit(0, { add, metaData: { configuration: { 'delta.columnMapping.mode': 'name' } } }),
    ],
    ['UNREADABLE_FILE', /incomplete/, { ...commit(0, { add }), ...commit(2, {}) }],
    ['UNREADABLE_FILE', /damaged/, commit(0, 'text')],
    ['UNREADABLE_FILE', /"b.parquet", which the archive lacks/, commit(0, { add: { path: 'b.parquet' } })],
    ['UNSUPPORTED_FILE', /Hudi/, { '.hoodie/hoodie.properties': '' }],
  ])('is refused where its rows are not known: %s %s', (code, pattern, log) =>
    expect(
      readTable(zipOf({ 'a.parquet': fixture('parquet/snappy.parquet'), ...log })),
    ).rejects.toMatchObject(failure(code, pattern)),
  );
});

describe('partition folders', () => {
  const YEARS = zipOf({
    'a/_started_1': '',
    'a/year=2023/rate=0.5/open=true/part-0.csv': part(1, 2),
    'a/year=2024/rate=2/open=false/part-0.csv': part(3),
    'a/year=__HIVE_DEFAULT_PARTITION__/rate=2/open=false/x=y.csv': part(4),
  });
  const ROWS = [
    [1, 'w', 2023, 0.5, true],
    [2, 'w', 2023, 0.5, true],
    [3, 'w', 2024, 2, false],
    [4, 'w', null, 2, false],
  ];

  it('become typed columns', async () => {
    const read = await readBothWays(YEARS);
    expect(read).toMatchObject({ names: ['n', 'word', 'year', 'rate', 'open'], warnings: [] });
    expect(byNumber(read)).toEqual(ROWS);
  });

  it('are unescaped as pyarrow escapes them, and keep their leading zeros', async () => {
    const read = await readTable(fixture('unpack/hive.tar.gz'));
    expect(read.types).toEqual(['INTEGER', 'DATE', 'STRING', 'STRING']);
    expect(byNumber(read)).toEqual([
      [1, '2024-02-29', 'São Paulo', '01'],
      [2, '2024-02-29', 'a/b=c%', '02'],
      [3, '2024-03-01', null, '11'],
      [4, '2024-03-01', 'x+y', '12'],
    ]);
  });

  it('yield to a column of the same name, with a warning if the two differ', async () => {
    const read = await readBothWays(zipOf({ 'N=01/a.csv': part(1), 'N=02/a.csv': part(2, 3) }));
    expect([read.names, numbersOf(read)]).toEqual([
      ['n', 'word'],
      [1, 2, 3],
    ]);
    expect(read.warnings).toEqual([failure('PARTITION_DIFFERS', /^"N=02\/a.csv".*"N" as "02"/)]);
  });

  it.each([undefined, 0])('are the same when child jobs read the files: %#', async (smallFileBytes) => {
    let [pieces, done] = [[], 0];
    const childJobsOf = (session, { files, ...settings }) => ({
      submit: (submitted) => (pieces = JSON.parse(JSON.stringify(submitted))),
      collect: async (at) =>
        pieces[at] && ++done && readPiece(session, { ...settings, file: files[0], piece: pieces[at] }),
    });
    expect(byNumber(await readUploads({ 'a.zip': YEARS }, { childJobsOf, smallFileBytes }))).toEqual(ROWS);
    expect(done).toBeGreaterThanOrEqual(3);
  });
});
