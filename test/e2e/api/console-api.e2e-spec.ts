import { Client, expectProblem, sharedService } from '../../support/client.js';

const stranger = () => new Client(sharedService(), undefined);

let api;
beforeAll(async () => {
  api = await Client.ofNewProject();
  await api.upload('sales', 'shop,amount,tax,fee\n1,10,,1\n2,20,,2\n1,30,5,\n3,40,7,\n');
});

describe('the console’s files', () => {
  it.each(['/', '/datasets/some/rows', '/sql', '/jobs/new'])(
    'serves %s with no key, under a strict policy',
    async (path) => {
      const { headers } = await stranger().get(path).expect(200).expect('Content-Type', /html/);
      expect(headers['content-security-policy']).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
      expect(headers['content-security-policy']).not.toMatch(/unsafe|data:|\*/);
      expect(headers).toMatchObject({ 'x-content-type-options': 'nosniff', 'cache-control': 'no-cache' });
    },
  );

  it.each(['/', '/graphiql', '/openapi'])(
    'lets %s run only its own scripts, which may be cached',
    async (path) => {
      const { headers, text } = await stranger().get(path).expect(200);
      expect(headers['content-security-policy']).toContain("script-src 'self';");
      await stranger()
        .get(/src="(\/assets\/.*?\.js)"/.exec(text)[1])
        .expect(200)
        .expect('Cache-Control', /immutable/);
    },
  );

  it.each(['/v1/nothing', '/nothing', '/assets/nothing.js', '/assets/..%2f.stamp'])(
    'leaves %s a problem document',
    async (path) => {
      expectProblem(await stranger().get(path), 404, 'NOT_FOUND');
    },
  );
});

it('tells any key what it is', async () => {
  const reader = await api.withRole('READ');
  const viewer = await reader.read('/v1/viewer');
  expect(viewer.key).toMatchObject({
    id: reader.keyId,
    role: 'READ',
    projectId: api.projectId,
    secret: null,
  });
  expect(viewer).toMatchObject(
    (await reader.data('{ viewer { projectName key { id role operator } } }')).viewer,
  );
  expect(await Client.operator().read('/v1/viewer')).toMatchObject({
    projectName: 'default',
    key: { operator: true },
  });
  expectProblem(await stranger().get('/v1/viewer'), 401, 'UNAUTHENTICATED');
});

it('gives correlations in GraphQL also where a pair has none', async () => {
  const { correlations } = await api.read('/v1/datasets/sales/profile?wait=60');
  expect(correlations.pearson.flat()).toContain(null);
  const { dataset } = await api.data(`{ dataset(ref: "sales") { profile { correlations {
    columns pearson: matrix(method: PEARSON) spearman: matrix(method: SPEARMAN) } } } }`);
  expect(dataset.profile.correlations).toEqual(correlations);
});

describe('a preview of steps', () => {
  it('joins and decodes, counts all the rows, and stores nothing', async () => {
    await api.upload('shops', 'shop,staff\n1,4\n2,9\n');
    await api.upload('towns', '{"1": "Oslo", "2": "Rome"}');
    const steps = [
      { join: { dataset: 'shops', on: ['shop'] } },
      { decode: { column: 'shop', codeBook: 'towns' } },
      { select: { columns: ['shop', 'staff'] } },
    ];
    const expected = {
      rowCount: 3,
      rows: [
        { shop: 'Oslo', staff: 4 },
        { shop: 'Rome', staff: 9 },
      ],
    };
    const reader = await api.withRole('READ');
    expect((await reader.post('/v1/datasets/sales/preview', { steps, limit: 2 })).body).toMatchObject(
      expected,
    );
    const query =
      'query($steps: [Step!]!) { dataset(ref: "sales") { preview(steps: $steps, limit: 2) { rowCount rows } } }';
    expect((await reader.data(query, { steps })).dataset.preview).toEqual(expected);
    expect((await api.read('/v1/datasets')).items).toHaveLength(3);
  });

  it('names a wrong step, and reaches no other project', async () => {
    const preview = (step) => api.post('/v1/datasets/sales/preview', { steps: [step] });
    expectProblem(await preview({ drop: { columns: ['amont'] } }), 422, 'UNKNOWN_COLUMN', /steps\[0\]/);
    expectProblem(
      await preview({ decode: { column: 'shop', codeBook: 'sales' } }),
      422,
      'INVALID_PARAMETER',
      /JSON/,
    );
    const { id } = await (await Client.ofNewProject()).upload('theirs', 'shop\n1\n');
    expectProblem(await preview({ union: { dataset: id } }), 404, 'NOT_FOUND');
  });
});
