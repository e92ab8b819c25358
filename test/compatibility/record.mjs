// Records a release: its two API schemas, and a small stored state with the responses to some requests on it.
//   node test/compatibility/record.mjs NUMBER     after `npm run build`, and only when a format has changed
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import pg from 'pg';
import { embeddedPostgresUrl } from '#platform/boot';
import { ADMIN_KEY, startService } from '../support/service.js';

const folder = join('test/compatibility', `format-${Number(process.argv[2])}`);
mkdirSync(folder);
for (const file of ['schema.graphql', 'openapi.json']) cpSync(join('apps/api', file), join(folder, file));

const service = await startService();
async function call(path, body) {
  const options = { method: body ? 'POST' : 'GET', headers: { authorization: `Bearer ${ADMIN_KEY}` } };
  const response = await fetch(`${service.url}/v1/${path}`, {
    ...options,
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  });
  const answer = await response.json();
  if (!response.ok || answer.error) throw new Error(JSON.stringify(answer));
  return answer;
}

try {
  const lines = (from) =>
    Array.from(
      { length: 30 },
      (_unused, n) =>
        `${(from + n) % 17},${'abc'[n % 3]},2024-01-${10 + (n % 20)},${3 * ((from + n) % 17) + (n % 3) + 0.5},${n % 4 === 0}`,
    );
  await call('datasets?name=t&wait=60', ['x,kind,day,y,flag', ...lines(0), 'a,broken,row'].join('\n'));
  await call('datasets?name=t&append=true&wait=60', ['x,kind,day,y,flag', ...lines(0.5)].join('\n'));
  const small = { treeCount: 3 };
  const models = {
    LINEAR_REGRESSION: {
      target: 'y',
      steps: [
        { fillMissing: { column: 'x', strategy: 'MEAN', groupBy: ['kind'] } },
        { indexStrings: { column: 'kind' } },
      ],
    },
    LOGISTIC_REGRESSION: { target: 'flag' },
    DECISION_TREE: { target: 'y' },
    RANDOM_FOREST: { target: 'flag', params: small },
    GRADIENT_BOOSTING: { target: 'y', params: small },
    KMEANS: { params: { k: 2 } },
    PCA: { params: { k: 1 } },
    ISOLATION_FOREST: { params: small, features: ['x'] },
  };
  const requests = [
    ['datasets/t@1/rows'],
    ['datasets/t/rows'],
    ['datasets/t'],
    ['datasets/t/rejected'],
    ['datasets/t/profile?wait=60'],
    ['jobs?limit=100'],
  ];
  for (const [algorithm, spec] of Object.entries(models)) {
    await call('jobs?wait=60', {
      train: { dataset: 't', name: algorithm, algorithm, features: ['x', 'kind'], ...spec },
    });
    requests.push(
      [`models/${algorithm}`],
      [
        `models/${algorithm}/predict`,
        {
          rows: [
            { x: 4, kind: 'b' },
            { x: null, kind: 'c' },
          ],
        },
      ],
    );
  }
  // A column that an append has made text, and a model whose steps know how its categories are spelt.
  const members = Array.from(
    { length: 30 },
    (_unused, n) => `${['1.50', '1e3'][n % 2]},${['True', 'False'][n % 2]},${n % 2}`,
  );
  await call('datasets?name=w&wait=60', ['code,member,y', ...members].join('\n'));
  await call('datasets?name=w&append=true&wait=60', 'code,member,y\nA7,Unknown,5');
  const steps = [{ indexStrings: { column: 'member' } }];
  await call('jobs?wait=60', {
    train: { dataset: 'w', name: 'w', algorithm: 'DECISION_TREE', target: 'y', steps },
  });
  requests.push(
    ['datasets/w@1/rows'],
    ['datasets/w/rows'],
    ['datasets/w/profile?wait=60'],
    ['models/w/predict', { rows: [{ code: 1.5, member: true }] }],
  );
  // A long history in merged files, with a key, and columns that stand beside them or are renamed.
  for (let day = 1; day <= 22; day++)
    await call('datasets?name=d&append=true&wait=60', `day,price,note\n${day},${day}.50,n${day}`);
  while ((await call('datasets/d/storage')).isMergePending) await sleep(200);
  const changes = [
    { derive: { name: 'twice', expression: 'price * 2' } },
    { rename: { column: 'note', as: 'text' } },
  ];
  await call('jobs?wait=60', { transform: { dataset: 'd@9', steps: changes, saveAs: 'e' } });
  await call('datasets?name=e&append=true&key=day&wait=60', 'day,price\n10,0.5');
  await call('jobs?wait=60', { predict: { dataset: 't', model: 'LINEAR_REGRESSION', saveAs: 'p' } });
  await call('datasets?name=d&append=true&key=day&wait=60', 'day,price,note\n3,9.5,again');
  for (const ref of ['d@9', 'd@22', 'd', 'e', 'p'])
    requests.push([`datasets/${ref}`], [`datasets/${ref}/rows`]);
  for (const ref of ['d', 'e', 'p']) await call(`datasets/${ref}/profile?wait=60`);
  await call('schedules', {
    name: 's',
    cron: '@yearly',
    paused: true,
    jobs: [{ profile: { dataset: 't' } }],
  });
  await call('schedules/s/run?wait=60', {});
  requests.push(['schedules/s'], ['workflows']);
  const answers = [];
  for (const [path, body] of requests) answers.push({ path, body, answer: await call(path, body) });

  const { ASSAY_DATA_DIR } = service.env;
  const client = new pg.Client(await embeddedPostgresUrl(ASSAY_DATA_DIR));
  await client.connect();
  const tables = {};
  for (const { name } of (
    await client.query("SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'")
  ).rows) {
    tables[name] = (
      await client.query(`SELECT coalesce(json_agg(t), '[]')::text AS rows FROM "${name}" t`)
    ).rows[0].rows;
  }
  await client.end();
  const root = join(ASSAY_DATA_DIR, 'objects');
  const files = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const objects = Object.fromEntries(
    files.map((path) => [relative(root, path), readFileSync(path, 'base64')]),
  );
  writeFileSync(join(folder, 'state.json.gz'), gzipSync(JSON.stringify({ tables, objects, answers })));
} finally {
  await service.remove();
}
