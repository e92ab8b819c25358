import { eventually } from '../../support/client.js';

export const CLEAN = {
  transform: { dataset: 'homes', saveAs: 'clean', steps: [{ filter: { where: 'area > 30' } }] },
};
export const COUNT = {
  query: { sql: 'SELECT count(*) AS n FROM t', tables: [{ alias: 't', dataset: 'homes' }] },
};

/** Creates the schedule "s", which counts the homes unless it is given other jobs. */
export const createSchedule = async (api, fields) =>
  (await api.post('/v1/schedules', { name: 's', jobs: [COUNT], ...fields }).expect(201)).body;

/** A schedule's runs, oldest first. */
export const runsOf = async (api, { id }) =>
  (await api.read(`/v1/workflows?scheduleId=${id}&limit=100`)).items.reverse();

/** Waits until this many of a schedule's runs have ended, and returns all of its runs. */
export const waitForRuns = (api, schedule, count) =>
  eventually(async () => {
    const runs = await runsOf(api, schedule);
    expect(runs.filter((run) => run.endedAt).length).toBeGreaterThanOrEqual(count);
    return runs;
  });
