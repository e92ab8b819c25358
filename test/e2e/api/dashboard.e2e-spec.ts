import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Client, sharedService } from '../../support/client.js';
import { databaseUrlOf } from '../../support/internals.js';
import { launch, newInstallation } from '../../support/service.js';
import { homes, PRICE_MODEL } from '../../support/tables.js';

const DASHBOARD = `query($first: Int) { datasets(first: $first) { nodes {
  name profile { rowCount } job { kind dataset { id } }
  models { nodes { dataset { name } job { status } } }
} } }`;

it('serves a dashboard with as many queries for many datasets as for one', async () => {
  const api = await Client.ofNewProject();
  for (const name of ['a', 'b', 'c', 'd']) {
    await api.upload(name, homes());
    await api.run({ train: { ...PRICE_MODEL, dataset: name } });
    await api.read(`/v1/datasets/${name}/profile?wait=60`);
  }

  // A second API on the same database, through a relay that counts its statements.
  const url = new URL(await databaseUrlOf(sharedService()));
  const port = Number(url.port);
  let statements = 0;
  const relay = createServer((client) => {
    const server = connect(port, url.hostname);
    for (const socket of [client, server]) socket.on('error', () => client.destroy());
    client.on(
      'data',
      (bytes) => (statements += Number(/FROM "(public"\.")?(Dataset|Model|Job)/.test(String(bytes)))),
    );
    client.pipe(server).pipe(client);
  });
  await once(relay.listen(0, '127.0.0.1').unref(), 'listening');
  url.port = String(relay.address().port);
  const installation = await newInstallation({ DATABASE_URL: url.href });
  const counted = launch('api', installation.env);
  try {
    await counted.ready;
    const measure = async (first) => {
      statements = 0;
      const { datasets } = await new Client(counted, api.key).data(DASHBOARD, { first });
      expect(datasets.nodes.map((node) => node.models.nodes[0].dataset.name)).toEqual(
        ['d', 'c', 'b', 'a'].slice(0, first),
      );
      return statements;
    };
    // The list, then one for each of the six relations. Two of one kind may share a query.
    for (const count of [await measure(1), await measure(4)]) {
      expect(count).toBeGreaterThanOrEqual(5);
      expect(count).toBeLessThanOrEqual(7);
    }
  } finally {
    await counted.stop();
    installation.remove();
  }
});
