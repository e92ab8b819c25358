import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { Client } from '../../support/client.js';
import { launch, newInstallation } from '../../support/service.js';

const CHUNK = Buffer.alloc(2 ** 20, '12345,some text\n');
const CHUNKS = 2048;

// Only Linux says how much memory a process has had at its peak.
const linuxOnly = existsSync('/proc/self/status') ? it : it.skip;

linuxOnly(
  'keeps the API under 300 MB while 2 GB pass through it',
  async () => {
    const installation = await newInstallation();
    // No worker, so the file is stored but not read.
    const api = launch('api', installation.env);
    try {
      await api.ready;
      const client = Client.operator(api);
      const upload = request(`${api.url}/v1/datasets?name=big`, {
        method: 'POST',
        headers: { authorization: `Bearer ${client.key}` },
      });
      Readable.from(Array(CHUNKS).fill(CHUNK)).pipe(upload);
      const job = await json((await once(upload, 'response'))[0]);
      const stored = `/v1/uploads/${job.spec.ingest.upload}`;
      expect((await client.read(stored)).files[0].size).toBe(CHUNKS * CHUNK.length);

      const peakKibibytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${api.pid}/status`, 'utf8'))[1]);
      expect(peakKibibytes * 1024).toBeLessThan(300e6);
      await client.post(`/v1/jobs/${job.id}/cancel`).expect(200);
      await client.delete(stored).expect(204);
    } finally {
      await api.stop();
      installation.remove();
    }
  },
  300_000,
);
