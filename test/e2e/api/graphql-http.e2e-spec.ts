import { serverAudits } from 'graphql-http';
import { Client } from '../../support/client.js';

it('passes every MUST of the GraphQL over HTTP audit', async () => {
  const { service, key } = await Client.ofNewProject();
  const fetchFn = (url, init = {}) =>
    fetch(url, { ...init, headers: { ...init.headers, authorization: `Bearer ${key}` } });
  const results = await Promise.all(
    serverAudits({ url: `${service.url}/graphql`, fetchFn }).map((audit) => audit.fn()),
  );
  const binding = results.filter(({ name }) => name.startsWith('MUST'));
  expect(binding.length).toBeGreaterThan(10);
  expect(
    binding.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`),
  ).toEqual([]);
});
