import { createHash } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { Client } from '../../support/client.js';
import { sql, storeOf } from '../../support/internals.js';
import { startService } from '../../support/service.js';

const TABLE = `SELECT *, a * b + c + (hash(n, 4) % 100) / 50 AS y, y > 2 AS big FROM (SELECT range AS n,
  (hash(range, 1) % 1000) / 500 AS a, (hash(range, 2) % 1000) / 500 AS b, nullif(hash(range, 3) % 50, 0) / 25 AS c,
  'k' || (range % 7) AS kind FROM range(40000))`;
const FEATURES = ['a', 'b', 'c', 'kind'];

let services = [];
let clients;
beforeAll(async () => {
  services = await Promise.all(['1', '3'].map((count) => startService({ ASSAY_COMPUTE_THREADS: count })));
  clients = await Promise.all(services.map((service) => Client.ofNewProject(service)));
  await Promise.all(clients.map((api) => api.run({ query: { sql: TABLE, tables: [], saveAs: 'rows' } })));
});
afterAll(() => Promise.all(services.map((service) => service.remove())));

async function modelFileHash(api, train) {
  const { modelId } = await api.run({ train: { dataset: 'rows', features: FEATURES, ...train } });
  const [{ objectKey }] = await sql(api.service, 'SELECT "objectKey" FROM "Model" WHERE id = $1', [modelId]);
  const file = (await storeOf(api.service).get(objectKey)).setEncoding('hex');
  return createHash('sha256')
    .update(await text(file))
    .digest('hex');
}

it.each([
  { algorithm: 'LINEAR_REGRESSION', target: 'y' },
  { algorithm: 'LOGISTIC_REGRESSION', target: 'big' },
  { algorithm: 'GRADIENT_BOOSTING', target: 'big', params: { treeCount: 10 } },
  { algorithm: 'RANDOM_FOREST', target: 'y', params: { treeCount: 24, minRowsPerLeaf: 10 } },
  { algorithm: 'KMEANS', params: { restarts: 2 } },
  { algorithm: 'ISOLATION_FOREST', params: { treeCount: 20 } },
])('$algorithm gives the same model file on one thread and on three', async (train) => {
  const [alone, together] = await Promise.all(clients.map((api) => modelFileHash(api, train)));
  expect(together).toBe(alone);
});
