import { buildSchema, findBreakingChanges } from 'graphql';
import { Client } from '../support/client.js';
import { launch } from '../support/service.js';
import { findOpenApiBreaks } from './openapi-breaks.js';
import { FORMATS, read, restoreState } from './restore.js';

/** A profile that was recorded without its dataset's warnings has gained them, of both versions. */
function withWarningAlerts(answer) {
  if (!answer.alerts || answer.alerts.some(({ warningCode }) => warningCode)) return answer;
  const gained = ['TYPE_CHANGED', 'ROWS_REJECTED'].map((warningCode) => ({
    code: 'DATASET_WARNING',
    warningCode,
  }));
  return { ...answer, alerts: [...gained, ...answer.alerts] };
}

describe.each(FORMATS)('%s', (format) => {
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
    const { installation, answers } = await restoreState(format);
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
