import { Client } from '../../support/client.js';
import { sql } from '../../support/internals.js';
import { launch, startService } from '../../support/service.js';
import { homes } from '../../support/tables.js';
import { COUNT, createSchedule, runsOf, waitForRuns } from './support.js';

describe('a schedule', () => {
  it('runs once a tick with several processes, and once for all the ticks that it missed', async () => {
    const service = await startService();
    const extra = launch('worker', service.env);
    try {
      await extra.ready;
      const api = await Client.ofNewProject(service);
      await api.upload('homes', homes());
      const ticking = await createSchedule(api, { cron: '* * * * * *' });
      const seconds = (await waitForRuns(api, ticking, 5)).map((run) => run.createdAt.slice(0, 19));
      expect(new Set(seconds).size).toBe(seconds.length);
      await api.delete('/v1/schedules/s').expect(204);

      const yearly = await createSchedule(api, { cron: '0 0 1 1 *' });
      await sql(service, `UPDATE "Schedule" SET "nextRunAt" = now() - interval '3 years'`);
      await waitForRuns(api, yearly, 1);
      await api.run(COUNT);
      expect(await runsOf(api, yearly)).toMatchObject([{ trigger: 'CRON', status: 'SUCCEEDED' }]);
      expect(await sql(service, 'SELECT "nextRunAt" > now() AS ahead FROM "Schedule"')).toEqual([
        { ahead: true },
      ]);
    } finally {
      await extra.stop();
      await service.remove();
    }
  });
});
