import { Client, expectProblem } from '../../support/client.js';
import { csv, ENDLESS, homes } from '../../support/tables.js';
import { CLEAN, COUNT, createSchedule, waitForRuns } from './support.js';

let api;
beforeEach(async () => {
  api = await Client.ofNewProject();
  await api.upload('homes', homes());
});

describe('a schedule', () => {
  const change = (fields) => api.call('patch', '/v1/schedules/s').send(fields);

  afterEach(() => api.delete('/v1/schedules/s'));

  it('is made, changed, paused, run at once and deleted', async () => {
    const schedule = await createSchedule(api, { cron: '30 6 1 1 *', timezone: 'Asia/Kolkata' });
    expect(schedule.nextRuns).toEqual(Array(5).fill(expect.stringMatching(/-01-01T01:00:00.000Z$/)));
    expect((await change({ paused: true, timezone: 'UTC' }).expect(200)).body).toMatchObject({
      cron: '30 6 1 1 *',
      paused: true,
      nextRuns: [],
    });
    expect((await api.post('/v1/schedules/s/run?wait=60').expect(200)).body).toMatchObject({
      status: 'SUCCEEDED',
      scheduleId: schedule.id,
    });
    expect(await api.data('{ schedule(ref: "s") { runs { nodes { trigger } } } }')).toEqual({
      schedule: { runs: { nodes: [{ trigger: 'MANUAL' }] } },
    });
    expectProblem(
      await api.post('/v1/schedules', { name: 's', cron: '@daily', jobs: [COUNT] }),
      409,
      'ALREADY_EXISTS',
    );
    await api.delete('/v1/schedules/s').expect(204);
    await api.get('/v1/schedules/s').expect(404);
  });

  it.each([
    [{ cron: '61 * * * *' }, /^cron/],
    [{ cron: '5' }, /five fields/],
    [{ cron: '0 0 30 2 *' }, /^cron/],
    [{ cron: '@daily', timezone: 'Mars/Olympus' }, /^timezone/],
    [{}, /either cron or onNewVersionOf/],
    [{ onNewVersionOf: 'clean', jobs: [CLEAN] }, /each run would start the next/],
  ])('refuses %j', async (fields, detail) => {
    expectProblem(
      await api.post('/v1/schedules', { name: 's', jobs: [COUNT], ...fields }),
      400,
      'INVALID_REQUEST',
      detail,
    );
  });

  it('skips a tick while its last run is going', async () => {
    const schedule = await createSchedule(api, { cron: '* * * * * *', jobs: [ENDLESS] });
    const [first, second] = await waitForRuns(api, schedule, 1);
    await change({ paused: true }).expect(200);
    await api.post(`/v1/workflows/${first.id}/cancel`).expect(200);
    expect([first.status, second.status]).toEqual(['RUNNING', 'SKIPPED']);
  });

  it('runs for each new version of a dataset, and not for the one that is there', async () => {
    const schedule = await createSchedule(api, { onNewVersionOf: 'homes' });
    await api.upload('homes', csv(['a', 'b'], [[1, 2]]));
    const runs = await waitForRuns(api, schedule, 1);
    expect(runs).toMatchObject([{ trigger: 'NEW_VERSION', status: 'SUCCEEDED' }]);
    expect(await api.rows(runs[0].jobs[0].datasetId)).toEqual([{ n: 1 }]);
  });
});
