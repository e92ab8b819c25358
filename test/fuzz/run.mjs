// A seeded, bounded Schemathesis run over the OpenAPI document. It fails on any 5xx, and on any error in the service's log.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { AssayClient } from '#client';
import { ADMIN_KEY, startService } from '../support/service.js';
import { installSchemathesis } from './install.js';

const { ASSAY_TEST_SEED = '1', ASSAY_TEST_EXAMPLES = '12' } = process.env;
const schemathesis = installSchemathesis();
// No webhook is allowed, so no generated URL is ever called.
const service = await startService({ ASSAY_WEBHOOK_ALLOW_LIST: '' });
try {
  const client = new AssayClient({ url: service.url, key: ADMIN_KEY });
  const sql = 'SELECT range AS a, range % 3 AS b, range * 2.5 AS y FROM range(40)';
  await client.run({ query: { sql, tables: [], saveAs: 'known' } });
  await client.run({
    train: { dataset: 'known', name: 'known', target: 'y', features: ['a'], algorithm: 'LINEAR_REGRESSION' },
  });
  await client.schedules.create({
    name: 'known',
    cron: '@yearly',
    jobs: [{ profile: { dataset: 'known' } }],
  });

  const args = [
    ...['--config-file', resolve('test/fuzz/schemathesis.toml'), 'run', `${service.url}/openapi.json`],
    ...[
      '--header',
      `Authorization: Bearer ${ADMIN_KEY}`,
      '--checks',
      'not_a_server_error',
      '--phases',
      'fuzzing',
    ],
    ...['--seed', ASSAY_TEST_SEED, '--max-examples', ASSAY_TEST_EXAMPLES, '--suppress-health-check', 'all'],
    ...process.argv.slice(2),
  ];
  const [code] = await once(
    spawn(schemathesis, args, { cwd: service.env.ASSAY_DATA_DIR, stdio: 'inherit' }),
    'close',
  );
  // If the key had been revoked on the way, the rest of the run would have shown nothing.
  await client.jobs.page();
  const errors = service.api.output.split('\n').filter((line) => line.includes('"level":"error"'));
  for (const line of errors.slice(0, 20)) console.error(line);
  process.exitCode = code === 0 && errors.length === 0 ? 0 : 1;
} finally {
  await service.remove();
}
