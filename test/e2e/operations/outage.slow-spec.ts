import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { Client, eventually, expectProblem, sharedService } from '../../support/client.js';
import { startRelay } from '../../support/relay.js';
import { startService } from '../../support/service.js';
import { homes, PRICE_MODEL } from '../../support/tables.js';

/** A service whose object store can be taken away: a folder that is moved, or S3 behind a relay that closes. */
async function serviceWithFlakyStore() {
  const { S3_ENDPOINT } = sharedService().env;
  if (!S3_ENDPOINT) {
    const service = await startService();
    const folder = join(service.env.ASSAY_DATA_DIR, 'objects');
    return {
      service,
      setAvailable: (up) =>
        up ? renameSync(`${folder}.away`, folder) : renameSync(folder, `${folder}.away`),
    };
  }
  const relay = await startRelay(S3_ENDPOINT);
  const service = await startService({ S3_ENDPOINT: relay.url });
  return { service, setAvailable: (up) => (up ? relay.restore() : relay.cut()) };
}

it('reports that the object store is down, and retries jobs until it is back', async () => {
  const { service, setAvailable } = await serviceWithFlakyStore();
  try {
    const api = await Client.ofNewProject(service);
    await api.upload('homes', homes());
    await api.read('/v1/datasets/homes/profile?wait=60');

    setAvailable(false);
    expectProblem(await api.get('/readyz'), 503, 'UNAVAILABLE', /object store/);
    expectProblem(await api.sendFile({ name: 'other' }, homes()), 503, 'UNAVAILABLE');
    const { body: job } = await api.post('/v1/jobs', { train: PRICE_MODEL }).expect(202);
    await eventually(async () =>
      expect(await api.read(`/v1/jobs/${job.id}`)).toMatchObject({ status: 'QUEUED', attempts: 2 }),
    );

    setAvailable(true);
    expect(await api.read(`/v1/jobs/${job.id}?wait=60`)).toMatchObject({ status: 'SUCCEEDED', error: null });
    expect((await api.read('/v1/models')).items).toHaveLength(1);
  } finally {
    await service.remove();
  }
});
