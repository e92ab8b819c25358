import { readdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { buildSchema, findBreakingChanges } from 'graphql';
import { Client, sharedService } from '../support/client.js';
import { databaseUrlOf, sql, storeOf } from '../support/internals.js';
import { launch, newInstallation } from '../support/service.js';
import { findOpenApiBreaks } from './openapi-breaks.js';

const read = (path) => readFileSync(path, 'utf8');
const formats = readdirSync('test/compatibility').filter((name) => name.startsWith('format-'));

/** A database as that release left it: its migrations, and its rows. */
async function restoreDatabase(tables) {
  const url = new URL(await databaseUrlOf(sharedService()));
  url.pathname = `/restored_${Date.now()}`;
  await sql(sharedService(), `CREATE DATABASE ${url.pathname.slice(1)}`);
  const restored = { env: { DATABASE_URL: url.href } };
  for (const name of JSON.parse(tables._prisma_migrations)
    .map((row) => row.migration_name)
    .sort()) {
    await sql(restored, read(`prisma/migrations/${name}/migration.sql`));
  }
  await sql(
    restored,
    `CREATE TABLE _prisma_migrations (id varchar(36) PRIMARY KEY, checksum varchar(64), finished_at timestamptz,
    migration_name varchar(255), logs text, rolled_back_at timestamptz, started_at timestamptz DEFAULT now(), applied_steps_count integer)`,
  );
  // In one statement, so that foreign keys are checked only when all the rows are in.
  const inserts = Object.keys(tables).map(
    (name, index) =>
      `i${index} AS (INSERT INTO "${name}" SELECT * FROM json_populate_recordset(NULL::"${name}", $${index + 1}))`,
  );
  await sql(restored, `WITH ${inserts.join(', ')} SELECT 1`, Object.values(tables));
  return url.href;
}

/** A profile that was recorded without its dataset's warnings has gained them, of both versions. */
function withWarningAlerts(answer) {
  if (!answer.alerts || answer.alerts.some(({ warningCode }) => warningCode)) return answer;
  const gained = ['TYPE_CHANGED', 'ROWS_REJECTED'].map((warningCode) => ({
    code: 'DATASET_WARNING',
    warningCode,
  }));
  return { ...answer, alerts: [...gained, ...answer.alerts] };
}

describe.each(formats)('%s', (format) => {
  const folder = `test/compatibility/${format}`;

  it('has clients that still work', () => {
    expect(
      findBreakingChanges(
        buildSchema(read(`${folder}/schema.graphql`)),
        buildSchema(read('apps/api/schema.graphql')),
      ),
    ).toEqual([]);
    expect(
      findOpenApiBreaks(
        JSON.parse(read(`${folder}/openapi.json`)),
        JSON.parse(read('apps/api/openapi.json')),
      ),
    ).toEqual([]);
  });

  it('has a stored state that gives the recorded responses', async () => {
    const { tables, objects, answers } = JSON.parse(
      String(gunzipSync(readFileSync(`${folder}/state.json.gz`))),
    );
    const installation = await newInstallation({ DATABASE_URL: await restoreDatabase(tables) });
    const store = storeOf(installation);
    await store.prepare();
    for (const [key, bytes] of Object.entries(objects))
      await store.put(key, Readable.from([Buffer.from(bytes, 'base64')]));
    const running = launch('api', installation.env);
    try {
      await running.ready;
      const api = Client.operator(running);
      for (const { path, body, answer } of answers) {
        const response = await (body ? api.post(`/v1/${path}`, body) : api.get(`/v1/${path}`));
        expect({ [path]: response.body }).toMatchObject({ [path]: withWarningAlerts(answer) });
      }
    } finally {
      await running.stop();
      installation.remove();
    }
  });
});

it('notices what breaks an OpenAPI client', () => {
  const [before, after] = [1, 2].map(() => JSON.parse(read('apps/api/openapi.json')));
  const { schemas } = after.components;
  delete after.paths['/v1/keys'];
  delete schemas.Dataset.properties.rowCount;
  schemas.TrainSpec.required.push('name');
  schemas.Algorithm.enum.pop();
  after.paths['/v1/jobs'].get.parameters.find(({ name }) => name === 'limit').schema.maximum = 50;
  expect(findOpenApiBreaks(before, after).join('\n')).toMatch(
    /(?=[^]*keys is gone)(?=[^]*rowCount is gone)(?=[^]*name is now required)(?=[^]* lost )(?=[^]*tighter maximum)/,
  );
});
