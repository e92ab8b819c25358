import { Client } from '../../support/client.js';
import { homes, PRICE_MODEL } from '../../support/tables.js';

const OTHER_CLIENTS = 8;
const MAX_REQUESTS_EACH = 5000;

it('shows a promotion, a delete and a revocation to the very next prediction, under load', async () => {
  const api = await Client.ofNewProject();
  const reader = await api.withRole('READ');
  await api.upload('homes', homes());
  await api.run({ train: { ...PRICE_MODEL, name: 'served' } });
  await api.run({ train: { ...PRICE_MODEL, name: 'served', target: 'sold', algorithm: 'DECISION_TREE' } });
  const predict = () => reader.post('/v1/models/served/predict', { rows: [{ area: 50, region: 'coast' }] });
  const servedVersion = async () =>
    typeof (await predict().expect(200)).body.predictions[0].prediction === 'number' ? 1 : 2;

  let isOver = false;
  const load = Array.from({ length: OTHER_CLIENTS }, async () => {
    for (let sent = 0; !isOver && sent < MAX_REQUESTS_EACH; sent++) await predict();
  });
  try {
    for (const version of [1, 2, 1, 2, 1, 2]) {
      await api.post(`/v1/models/served@${version}/promote`).expect(200);
      expect(await servedVersion()).toBe(version);
    }
    await api.delete('/v1/models/served@2').expect(204);
    expect(await servedVersion()).toBe(1);
    await api.delete('/v1/models/served@1').expect(204);
    await predict().expect(404);
    await api.delete(`/v1/keys/${reader.keyId}`).expect(204);
    await predict().expect(401);
  } finally {
    isOver = true;
    await Promise.all(load);
  }
});
