import { openJson } from '../../../../src/read/sources/json/index.js';
import { readSource } from '../../../support/read-source.js';

const read = (document, recordPath = undefined) =>
  readSource(openJson, JSON.stringify(document), { options: { recordPath } });

const errors = [
  { code: 1, msg: 'x' },
  { code: 2, msg: 'y' },
];
const ERROR_ROWS = errors.map(Object.values);
const users = [{ name: 'Ann' }, { name: 'Bob' }];

it.each([
  [{ data: [], total: 0, errors }, 'data', 'errors'],
  [{ data: [], errors }, 'data', 'errors'],
  [{ warnings: errors, results: [] }, 'results', 'warnings'],
  [{ items: [], _links: errors, hasMore: false }, 'items', '_links'],
  [{ result: [], success: false, errors: [], messages: errors }, 'result', 'messages'],
  [{ records: [], validation_errors: errors }, 'records', 'validation_errors'],
  [{ data: [], meta: { sources: errors } }, 'data', 'meta.sources'],
  [{ data: [], errors: { items: errors } }, 'data', 'errors.items'],
  [{ data: { total: 0, items: [] }, errors }, 'data.items', 'errors'],
  [{ response: { docs: [], warnings: errors } }, 'response.docs', 'response.warnings'],
  [{ data: null, errors }, 'data', 'errors'],
  [{ data: { users: [] }, errors }, 'data', 'errors'],
])('finds no rows in %j, and says how to read the other list', async (document, empty, other) => {
  await expect(read(document)).rejects.toMatchObject({
    code: 'EMPTY_FILE',
    message: expect.stringMatching(`"${empty}" is empty.*set recordPath to "${other}"`),
  });
  expect((await read(document, other)).rows).toEqual(ERROR_ROWS);
});

it('does not take lists of remarks for parallel arrays', async () => {
  const remarks = [...'abcdef'];
  await expect(read({ data: [], errors: remarks, warnings: remarks })).rejects.toMatchObject({
    code: 'EMPTY_FILE',
    message: expect.stringContaining('"errors", "warnings"'),
  });
});

it.each([
  [{ errors }, ERROR_ROWS],
  [{ total: 2, errors, warnings: [] }, ERROR_ROWS],
  [{ nodes: users, edges: [] }, [['Ann'], ['Bob']]],
  [{ total: 2, users, items: [] }, [['Ann'], ['Bob']]],
  [{ total: 2, users, items: [], messages: [...errors, ...errors] }, [['Ann'], ['Bob']]],
])('still reads the table in %j', async (document, rows) => {
  expect((await read(document)).rows.map((row) => row.slice(-rows[0].length))).toEqual(rows);
});

it('reads a lone record that has an empty list', async () => {
  expect((await read([{ id: 1, items: [], links: errors }])).names).toEqual(['id', 'items', 'links']);
});

it('does not take the errors of a response in a list for the table', async () => {
  expect((await read([{ data: [], errors }])).names).toEqual(['data', 'errors']);
  await expect(read([{ data: [], total: 0, errors: Array(20).fill(errors[0]) }])).rejects.toMatchObject({
    code: 'EMPTY_FILE',
    message: expect.stringContaining('set recordPath to "0.errors"'),
  });
});

it('reads the later pages when the first has only errors', async () => {
  const pages = [
    { page: 1, data: [], errors },
    { page: 2, data: users, errors: [] },
  ];
  expect((await read(pages)).rows).toEqual([['Ann'], ['Bob']]);
});
