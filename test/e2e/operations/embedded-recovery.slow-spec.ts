import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, eventually } from '../../support/client.js';
import { descendantsOf } from '../../support/processes.js';
import { computeProcesses, startService } from '../../support/service.js';
import { homes, PRICE_MODEL } from '../../support/tables.js';

const JOBS = [
  { train: { ...PRICE_MODEL, name: 'price' } },
  { predict: { model: 'price', dataset: 'homes' } },
];

const processTree = (pid) => [pid, ...descendantsOf(pid)];

function signal(pids, name) {
  for (const pid of pids) {
    try {
      process.kill(pid, name);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
}

const postmaster = ({ env }) =>
  parseInt(readFileSync(join(env.ASSAY_DATA_DIR, 'postgres/cluster/postmaster.pid'), 'utf8'));

const VICTIMS = {
  'every process': (service) => processTree(service.api.pid),
  'every process but PostgreSQL': (service) =>
    processTree(service.api.pid).filter((pid) => !processTree(postmaster(service)).includes(pid)),
  PostgreSQL: (service) => processTree(postmaster(service)),
};

describe('the embedded mode', () => {
  it.concurrent.each(Object.keys(VICTIMS))(
    'finishes a running workflow once, after SIGKILL of %s',
    async (victims) => {
      const service = await startService({ ASSAY_WORKER_CONCURRENCY: '1' });
      try {
        const api = await Client.ofNewProject(service);
        await api.upload('homes', homes());
        await api.read('/v1/datasets/homes/profile?wait=60');
        const frozen = computeProcesses(service.api.pid);
        signal(frozen, 'SIGSTOP');
        const { body } = await api.post('/v1/workflows', { jobs: JOBS }).expect(202);
        await eventually(async () =>
          expect((await api.read(`/v1/jobs/${body.jobs[0].jobId}`)).status).toBe('RUNNING'),
        );

        const killed = VICTIMS[victims](service);
        signal(killed, 'SIGKILL');
        signal(frozen, 'SIGCONT');
        if (killed.includes(service.api.pid)) await service.api.exited.then(service.start);
        await eventually(async () =>
          expect((await api.read(`/v1/workflows/${body.id}?wait=5`)).status).toBe('SUCCEEDED'),
        );
        expect((await api.read('/v1/models')).items).toMatchObject([{ version: 1 }]);
        expect((await api.read('/v1/datasets')).items).toHaveLength(2);
      } finally {
        await service.remove();
      }
    },
  );
});
