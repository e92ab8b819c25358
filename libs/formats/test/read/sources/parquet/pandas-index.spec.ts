import { failure, fixture } from '../../../support/files.js';
import { readTable } from '../../../support/read-table.js';

const read = (name) => readTable(fixture(`arrow/index-${name}`));

it.each([
  ['years.parquet', /from 2020 to 2022 in steps of 1.*rename_axis/],
  ['years.feather', /from 2020 to 2022 in steps of 1.*rename_axis/],
  ['sliced.parquet', /from 0 to 4 in steps of 2/],
])('warns of the unnamed range in %s, and adds no column', async (name, pattern) => {
  expect(await read(name)).toMatchObject({ names: ['a'], warnings: [failure('INDEX_LEFT_OUT', pattern)] });
});

it('says nothing of an index that counts from 0', async () => {
  expect(await read('head.parquet')).toMatchObject({ names: ['a'], warnings: [] });
});

it('keeps a range whose name is a number', async () => {
  const { names, rows } = await read('number-name.parquet');
  expect([names, rows.flat()]).toEqual([
    ['a', '0'],
    [1, 2020, 2, 2021, 3, 2022],
  ]);
});
