import { openJson } from '../../../../src/read/sources/json/index.js';
import { readSource } from '../../../support/read-source.js';

const textOf = (document) => (typeof document === 'string' ? document : JSON.stringify(document));
const read = (document, recordPath = undefined, limits = {}) =>
  readSource(openJson, textOf(document), { options: { recordPath }, limits });
const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const lines = (values) => values.map(textOf).join('\n');
const messageOf = ({ warnings }, wanted) => warnings.find(({ code }) => code === wanted)?.message;

const SHOPS = repeat(6, (n) => ({ shop: ['York', 'Bath', 'Leeds'][n % 3], amount: n + 0.5 }));
const ROWS = SHOPS.map(Object.values);
const NAMES = ['shop', 'amount'];
const COLUMNS = { shop: ROWS.map(([shop]) => shop), amount: ROWS.map(([, amount]) => amount) };
const DAYS = repeat(6, (n) => `2024-01-0${n + 1}`);
const keyed = (keys, values = SHOPS) => Object.fromEntries(keys.map((key, n) => [key, values[n]]));
const page = (n) => ({ page: n + 1, next: null, results: SHOPS.slice(3 * n, 3 * n + 3) });

describe('the table in a response', () => {
  it.each([
    [
      'three levels down',
      { status: 'ok', response: { payload: { shops: SHOPS } } },
      'response.payload.shops',
    ],
    ['the World Bank', [{ page: 1, pages: 1, per_page: 50, total: 6, sourceid: '2' }, SHOPS], '1'],
    ['records before their paging', [SHOPS, { page: 1 }], '0'],
    ['a list in a list', [SHOPS], '0'],
    ['a wrapper in a list', [{ count: 6, data: SHOPS }], '0.data'],
    ['a list of envelope and wrapper', [{ meta: { source: 'x' } }, { shops: SHOPS }], '1.shops'],
    ['JSON:API', { data: SHOPS, included: repeat(50, (id) => ({ id, type: 'town' })), links: {} }, 'data'],
    ['Solr', { responseHeader: { QTime: 1 }, response: { numFound: 6, docs: SHOPS } }, 'response.docs'],
    [
      'CKAN',
      { success: true, result: { fields: repeat(9, (id) => ({ id })), records: SHOPS } },
      'result.records',
    ],
    [
      'the BLS',
      { status: 'OK', Results: { series: [{ seriesID: 'L1', data: SHOPS }] } },
      'Results.series.0.data',
    ],
    ['a small list above the records', { notes: [{ text: 'x' }], body: { items: SHOPS } }, 'body.items'],
    ['ClickHouse', { meta: NAMES.map((name) => ({ name, type: 'x' })), data: ROWS, rows: 6 }, 'data'],
    [
      'Socrata',
      {
        meta: { view: { id: 'a', columns: NAMES.map((name, id) => ({ id, name })), grants: SHOPS } },
        data: ROWS,
      },
      'data',
    ],
    [
      'InfluxDB',
      { results: [{ series: [{ name: 'sales', columns: NAMES, values: ROWS }] }] },
      'results.0.series.0.values',
    ],
    ['a header row under a wrapper', { range: 'A1:B7', values: [NAMES, ...ROWS] }, 'values'],
    ['pandas’ table', { schema: { fields: NAMES.map((name) => ({ name })) }, data: SHOPS }, 'data'],
    [
      'pandas’ split under a wrapper',
      { out: { columns: NAMES, index: [0, 1, 2, 3, 4, 5], data: ROWS } },
      'out.data',
    ],
    [
      'pandas’ columns under a wrapper',
      { out: { shop: { ...COLUMNS.shop }, amount: { ...COLUMNS.amount } } },
      'out',
    ],
    ['nested parallel arrays', { city: 'x', report: { sales: COLUMNS } }, 'report.sales'],
    ['a key with dots', { 'a.b': { 'c.0': SHOPS } }, 'a.b.c.0'],
  ])('is found in %s', async (_name, document, path) => {
    const found = await read(JSON.stringify(document, null, 1));
    expect(found).toMatchObject({ names: NAMES, rows: ROWS, rejected: [] });
    expect(messageOf(found, 'JSON_KEY_USED')).toContain(`"${path}"`);
    const { names, rows } = await read(document, path);
    expect([names, rows]).toEqual([NAMES, ROWS]);
  });

  it.each([
    [
      'Elasticsearch',
      { took: 1, hits: { total: { value: 6, relation: 'eq' }, hits: SHOPS.map((_source) => ({ _source })) } },
      '_source',
      'hits.hits._source',
    ],
    [
      'GraphQL',
      { data: { sales: { edges: SHOPS.map((node) => ({ node })), pageInfo: { hasNextPage: false } } } },
      'node',
      '$.data.sales.edges[*].node',
    ],
    [
      'GeoJSON',
      {
        type: 'FeatureCollection',
        bbox: [0, 0, 1, 1],
        features: SHOPS.map((properties) => ({ properties })),
      },
      'properties',
      'features.*.properties',
    ],
  ])('is found in %s, whose records have a wrapper each', async (_name, document, prefix, path) => {
    expect(await read(document)).toMatchObject({
      names: NAMES.map((name) => `${prefix}.${name}`),
      rows: ROWS,
    });
    expect(await read(document, path)).toMatchObject({ names: NAMES, rows: ROWS, codes: [] });
  });

  it.each([
    ['in an array', [page(0), page(1)]],
    ['that are bare lists', [SHOPS.slice(0, 4), SHOPS.slice(4), []]],
    ['on lines', lines([page(0), page(1)])],
    ['of the World Bank on lines', lines([0, 1].map((n) => [{ page: n }, page(n).results]))],
  ])('is joined from pages %s', async (_name, document) => {
    expect(await read(document)).toMatchObject({ names: NAMES, rows: ROWS, rejected: [] });
  });

  it('sets aside a page without records', async () => {
    const { rows, rejected } = await read(lines([page(0), { error: 'busy' }, { results: 5 }, page(1)]));
    expect(rows).toEqual(ROWS);
    expect(rejected).toMatchObject([
      { line: 2, reason: 'It has no "results".' },
      { line: 3, text: '5' },
    ]);
  });

  it.each([
    [{ status: 'ok', data: { total: 0, items: [] } }],
    [{ took: 1, hits: { total: { value: 0 }, hits: [] } }],
    [[{ page: 0, total: 0 }, []]],
  ])('is empty in %j', async (document) => {
    await expect(read(document)).rejects.toMatchObject({ code: 'EMPTY_FILE' });
  });
});

describe('records under their keys', () => {
  const PUSH_IDS = [...'abcdef'].map((letter) => `-Nxyz_${letter.repeat(14)}`);
  const WORDS = ['ann', 'bob', 'cy', 'di', 'ed', 'flo'];
  it.each([
    ['ids', repeat(6, (n) => `k${n}`), (table) => table, []],
    ['names', WORDS, (table) => table, []],
    ['Firebase’s ids', PUSH_IDS, (sales) => ({ sales, settings: { theme: 'dark' } }), ['JSON_KEY_USED']],
    ['dates', DAYS, (table) => ({ 'Meta Data': { symbol: 'X' }, 'Time Series': table }), ['JSON_KEY_USED']],
    [
      'ids beside a count',
      repeat(6, (n) => `${n + 7}`),
      (table) => ({ ...table, count: 6 }),
      ['JSON_KEY_USED'],
    ],
  ])('reads those under %s', async (_name, keys, wrap, codes) => {
    const rows = ROWS.map((row, n) => [keys[n], ...row]);
    expect(await read(wrap(keyed(keys)))).toMatchObject({
      names: ['index', ...NAMES],
      rows,
      codes,
      rejected: [],
    });
  });

  it('reads uneven records, and leaves their own index its name', async () => {
    expect(await read({ u1: { index: 1, a: { b: 2 } }, u2: { index: 3, c: [4] }, u3: null })).toMatchObject({
      names: ['index_2', 'index', 'a.b', 'c'],
      rows: [
        ['u1', 1, 2, null],
        ['u2', 3, null, [4]],
      ],
      warnings: [{ message: expect.stringContaining('"u3" left out') }],
    });
  });

  it('is not misled by longer lists inside the records', async () => {
    const { names, rows } = await read({ u1: { n: 1, items: SHOPS }, u2: { n: 2, items: SHOPS } });
    expect([names, rows.length]).toEqual([['index', 'n', 'items'], 2]);
  });

  it.each([
    [
      'groups',
      { north: SHOPS.slice(0, 3), south: SHOPS.slice(3) },
      ROWS.map((row, n) => [n < 3 ? 'north' : 'south', ...row]),
    ],
    ['a series', { unit: 'GBP', prices: keyed(DAYS, COLUMNS.amount) }, DAYS.map((day, n) => [day, n + 0.5])],
    ['arrays', keyed(DAYS, ROWS), ROWS.map((row, n) => [DAYS[n], ...row])],
  ])('reads %s', async (_name, document, rows) => expect((await read(document)).rows).toEqual(rows));

  it('reads more records than a table may have columns', async () => {
    const many = keyed(
      repeat(300, (n) => `id${n}`),
      repeat(300, (n) => ({ n, odd: n % 2 > 0 })),
    );
    const { rows } = await read(many, undefined, { columns: 10 });
    expect(rows).toEqual(repeat(300, (n) => [`id${n}`, n, n % 2 > 0]));
  });
});

describe('parallel arrays', () => {
  it('reads Open-Meteo’s longest block, and names the rest', async () => {
    const found = await read({
      latitude: 51.5,
      hourly_units: { time: 'iso8601', temp: '°C' },
      hourly: { time: DAYS, temp: COLUMNS.amount },
      daily: { time: DAYS.slice(0, 2), rain: [0, 1] },
    });
    expect(found).toMatchObject({ names: ['time', 'temp'], rows: DAYS.map((day, n) => [day, n + 0.5]) });
    expect(found.warnings.map(({ message }) => message)).toEqual([
      'The rows were read from the key "hourly", and "latitude", "hourly_units", "daily" left out.',
      expect.stringMatching(/For 2 rows .*set recordPath to "daily"\.$/),
    ]);
  });

  it.each([
    [{ symbol: 'X', ...COLUMNS, flags: [true] }, NAMES, '"symbol", "flags" left out'],
    [
      { shop: COLUMNS.shop, sums: { quote: [{ amount: COLUMNS.amount }], n: 1 } },
      ['shop', 'sums.quote.amount'],
      '"sums.n" left out',
    ],
  ])('reads those among other members', async (document, names, leftOut) => {
    const found = await read(document);
    expect(found).toMatchObject({ names, rows: ROWS });
    expect(messageOf(found, 'JSON_KEY_USED')).toContain(leftOut);
  });
});

describe('a single record', () => {
  const person = { id: 1, name: 'Ann', town: 'York' };
  it.each([
    ['a list', { ...person, tags: ['a', 'b', 'c'] }],
    ['a long list', { ...person, embedding: repeat(500, (n) => n / 7) }],
    ['two lists of one length', { ...person, tags: ['a', 'b', 'c'], scores: [1, 2, 3] }],
    [
      'a few nested records',
      {
        ...person,
        contact: {
          phones: [
            { kind: 'h', n: 1 },
            { kind: 'w', n: 2 },
          ],
        },
      },
    ],
    ['objects of one shape', { ...person, home: { x: 1, y: 2 }, work: { x: 3, y: 4 } }],
    [
      'sizes',
      {
        ...person,
        sizes: keyed(
          ['small', 'medium', 'large'],
          repeat(3, (w) => ({ w, h: w })),
        ),
      },
    ],
    ['a shape', { type: 'LineString', coordinates: repeat(40, (n) => [n, n]) }],
    ['an empty list', { ...person, cart: { items: [] } }],
    ['numbered fields', { q1: 1, q2: 2, q3: 3, q4: 4, q5: 5, q6: 6 }],
    ['codes and labels', { sex: { 1: 'M', 2: 'F' }, day: keyed([1, 2, 3, 4, 5, 6], DAYS) }],
    ['a wrapper', { data: { user: person } }],
    ['records, in a list', [{ ...person, items: SHOPS }]],
    ['records, in a wrapped list', { results: [{ id: 1, items: SHOPS }] }],
  ])('stays one row with %s', async (_name, document) => {
    expect(await read(document)).toMatchObject({ rows: [expect.anything()], rejected: [] });
  });

  it('stays a row among arrays that have lists', async () => {
    expect((await read(lines([1, 2].map((n) => [n, SHOPS])))).rows).toHaveLength(2);
  });

  it('gets no warning for a list', async () => {
    expect((await read({ ...person, tags: ['a', 'b', 'c'] })).codes).toEqual([]);
  });

  it('stays a row among others that have lists', async () => {
    const orders = repeat(2, (n) => ({ order: n, status: 'ok', page: 1, items: SHOPS }));
    for (const document of [orders, lines(orders)]) {
      expect((await read(document)).rows).toHaveLength(2);
      expect((await read(document, 'items')).rows).toEqual([...ROWS, ...ROWS]);
    }
  });
});

describe('two plausible readings', () => {
  const numbers = keyed(
    repeat(6, (n) => `p${n}`),
    repeat(6, (n) => ({ x: n, y: -n })),
  );
  it.each([
    ['two lists', { users: [{ id: 1 }, { id: 2 }], sales: SHOPS }, [6, 2], 'users', [2, 1]],
    [
      'an order and its lines',
      { id: 1, by: 'Ann', on: 'Monday', lines: SHOPS.slice(0, 2) },
      [2, 2],
      '$',
      [1, 4],
    ],
    ['numbers under two keys', numbers, [6, 3], '$.*.*', [2, 7]],
    [
      'pandas’ columns of numbers',
      { a: { p: 1, q: 2, r: 3 }, b: { p: 4, q: 5, r: 6 } },
      [3, 3],
      '$.*',
      [2, 4],
    ],
    ['two people', { ann: SHOPS[0], bob: SHOPS[1] }, [1, 4], '$.*', [2, 3]],
    ['short lists in a record', { name: 'x', a: [1, 2, 3], b: [4, 5, 6] }, [1, 3], '$.*.*', [3, 2]],
    ['lists of records', [SHOPS, SHOPS], [12, 2], '$', [2, 12]],
    [
      'arrays of unequal length',
      { time: repeat(12, Number), temp: repeat(11, Number) },
      [1, 2],
      'time',
      [12, 1],
    ],
    ['pages', [page(0), page(1)], [6, 2], '$', [2, 3]],
  ])('in %s: the warning’s option gives the other', async (_name, document, shape, option, otherShape) => {
    const shapeOf = ({ rows, names }) => [rows.length, names.length];
    const found = await read(document);
    expect(shapeOf(found)).toEqual(shape);
    expect(found.warnings.at(-1).message).toContain(`set recordPath to "${option}".`);
    expect(shapeOf(await read(document, option))).toEqual(otherShape);
  });
});

describe('recordPath', () => {
  it.each([
    ['$.a.b', { a: { b: SHOPS }, data: [{ x: 1 }] }],
    ['$[5].b', [0, 1, 2, 3, 4, { b: SHOPS }]],
    [
      'a.b',
      {
        ...keyed(
          repeat(80, (n) => `x${n}`),
          repeat(80, () => ({ z: [] })),
        ),
        a: { b: SHOPS },
      },
    ],
    ['$', SHOPS],
    ['$', lines(SHOPS)],
    ['$', COLUMNS],
    ['sale', lines(SHOPS.map((sale) => ({ at: 1, sale })))],
  ])('follows %s, with no warning', async (path, document) => {
    expect(await read(document, path)).toMatchObject({ names: NAMES, rows: ROWS, codes: [], rejected: [] });
  });

  it('keeps the keys that * stands for', async () => {
    const { rows } = await read(
      { by: { ann: { sales: [SHOPS[0]] }, bob: { sales: [SHOPS[1]] } } },
      'by.*.sales',
    );
    expect(rows).toEqual([
      ['ann', ...ROWS[0]],
      ['bob', ...ROWS[1]],
    ]);
  });

  it('reads a table as one record on request', async () => {
    expect((await read({ a: COLUMNS }, 'a{}')).rows).toEqual([Object.values(COLUMNS)]);
  });

  it.each([
    ['data.itms', 'has nothing at "data.itms". Did you mean "data.items"?'],
    ['n', 'has no such table at "n"'],
  ])('refuses %s', async (path, message) => {
    await expect(read({ n: 1, data: { items: SHOPS } }, path)).rejects.toMatchObject({
      code: 'INVALID_PARAMETER',
      message: expect.stringContaining(message),
    });
  });
});
