import { execFileSync } from 'node:child_process';
import { Client, eventually } from '../support/client.js';
import { csv, ENDLESS, homes, PRICE_MODEL } from '../support/tables.js';
import {
  button,
  card,
  download,
  expectCells,
  expectText,
  field,
  link,
  picture,
  useBrowser,
} from './browser.js';

const visit = useBrowser();

let api;
beforeAll(async () => {
  api = await Client.ofNewProject();
  await api.upload('homes', homes(200));
});

it('trains a model, shows how good it is, and compares it with another', async () => {
  const page = await visit('/datasets/homes/train', api.key);
  await field(page, 'Column to predict').selectOption('sold');
  await button(page, 'Train').click();
  await expectText(card(page, 'Leaderboard'), /Chosen.*Baseline/);
  for (const name of ['ROC curve', 'Precision–recall curve'])
    await picture(page, name).locator('[aria-label=line] path').last().waitFor();
  await expectText(card(page, 'Importances'), /price/);
  const { confusionMatrix } = (await api.read('/v1/models/homes-sold')).metrics.test;
  expect(confusionMatrix.flat().reduce((sum, count) => sum + count)).toBe(40);
  await expectCells(page, 'Confusion matrix', (rows) =>
    expect(rows.map((row) => row.slice(0, 2).map(Number))).toEqual(confusionMatrix),
  );
  expect(await download(page, 'Model as ONNX')).toEqual(await api.download('/v1/models/homes-sold/export'));

  await api.run({
    train: {
      dataset: 'homes',
      name: 'blind',
      target: 'sold',
      features: ['region'],
      algorithm: 'LOGISTIC_REGRESSION',
    },
  });
  await page.reload();
  await link(page, 'Compare').click();
  await button(page, 'Compare').click();
  await expectText(card(page, 'On the same 40 rows'), /blind@1 against homes-sold@1.*Worse/);
});

it('shows residuals, predicts from a form, and says why', async () => {
  await api.run({ train: { ...PRICE_MODEL, name: 'price', validation: { testFraction: 0 } } });
  const page = await visit('/models/price', api.key);
  await picture(page, 'Residuals').locator('circle').nth(199).waitFor();
  await link(page, 'Predict').click();
  await field(page, 'area').fill('100');
  await field(page, 'region').fill('coast');
  // 10 + 2 × 100 + 30. Of the 200 homes 67 are on the coast, so being there adds 30 × 133 / 200.
  await expectText(page.locator('output'), /^240$/);
  await expectText(card(page, 'Why'), /area = 100 \+.*region = coast \+(19\.9|20) .*Outcome 240/);
});

it('follows a job over the WebSocket, and cancels it', async () => {
  const page = await visit('/jobs', api.key);
  await page.getByRole('table').waitFor();
  const socket = page.waitForEvent('websocket');
  const { body: job } = await api.post('/v1/jobs', ENDLESS);
  const row = page.getByRole('row').filter({ hasText: job.id.slice(-6) });
  const told = (await socket).waitForEvent('framereceived', ({ payload }) => payload.includes('CANCELLED'));
  await row.getByText('Running').waitFor();
  await button(row, 'Cancel').click();
  await Promise.all([told, row.getByText('Cancelled').waitFor()]);
  expect(await api.read(`/v1/jobs/${job.id}`)).toMatchObject({ status: 'CANCELLED' });
});

it('schedules a job, then runs, pauses, changes and deletes the schedule', async () => {
  const job = await api.run({
    transform: { dataset: 'homes@1', steps: [{ limit: { count: 3 } }], saveAs: 'few' },
  });
  const page = await visit(`/jobs/${job.id}`, api.key);
  await link(page, 'Schedule it').click();
  await field(page, 'Schedule name').fill('nightly');
  await button(page, 'Save schedule').click();
  await button(page, 'Run now').click();
  await expectText(card(page, 'Runs'), /Manual Succeeded/);
  await button(page, 'Pause').click();
  await button(page, 'Resume').waitFor();
  await button(page, 'Edit').click();
  await field(page, 'When').selectOption('Every hour');
  await button(page, 'Save schedule').click();
  await eventually(async () =>
    expect(await api.read('/v1/schedules/nightly')).toMatchObject({
      paused: true,
      cron: '0 * * * *',
      jobs: [{ transform: { dataset: 'homes' } }],
    }),
  );
  await button(page, 'Delete').click();
  await button(page.getByRole('dialog'), 'Delete').click();
  await page.getByText('No schedules yet').waitFor();
});

it('signs in, makes a key and revokes it, by keyboard alone', async () => {
  const page = await visit('/', undefined, { expectedError: /status of 401/, colorScheme: 'dark' });
  const { keyboard } = page;
  async function tabTo(locator) {
    await locator.waitFor();
    for (let presses = 0; !(await locator.evaluate((element) => element.matches(':focus'))); presses++) {
      expect(presses).toBeLessThan(40);
      await keyboard.press('Tab');
    }
  }
  async function enter(locator, text = '') {
    await tabTo(locator);
    if (text) await keyboard.press('Control+A').then(() => keyboard.insertText(text));
    await keyboard.press('Enter');
  }
  await enter(field(page, 'API key'), 'wrong');
  await expectText(page.getByRole('alert'), /unknown or has been revoked/);
  await enter(field(page, 'API key'), api.key);
  await enter(link(page, 'Keys'));
  await enter(field(page, 'Name'), 'reports');
  const made = new Client(
    api.service,
    await page.getByRole('group', { name: 'Key', exact: true }).innerText(),
  );
  expect((await made.read('/v1/viewer')).key).toMatchObject({ name: 'reports', role: 'READ' });
  await keyboard.press('Escape');
  await enter(button(page.getByRole('row', { name: /reports/ }), 'Revoke'));
  await enter(button(page.getByRole('dialog'), 'Revoke'));
  await page.getByRole('row', { name: /reports/ }).waitFor({ state: 'detached' });
  await made.get('/v1/viewer').expect(401);
  await enter(button(page, 'Sign out'));
  await field(page, 'API key').waitFor();
  expect(await page.evaluate('JSON.stringify(localStorage)')).not.toContain(api.key);
});

it('keeps hostile text as text, on the page and in a copied call', async () => {
  const tag = '<img src=x onerror=alert(1)>';
  const text = "<script>alert(2)</script>'$(echo run)`echo run`%41";
  const rows = Array.from({ length: 30 }, (_unused, index) => [
    index * 1.5,
    (index * 7) % 11,
    index % 2 ? text : 'plain',
    5,
  ]);
  const { id } = await api.upload('<b>odd', csv([tag, '__proto__', "it's", 'constant'], rows));
  const page = await visit(`/datasets/${id}`, api.key);
  await picture(page, `Histogram of ${tag}`).locator('rect').first().waitFor();
  await picture(page, 'Correlation heat map').getByText('__proto__').first().waitFor();
  await expectText(page.getByRole('list', { name: "Top values of it's" }), text);
  expect(await page.locator('main').locator('img, script, b').count()).toBe(0);

  await link(page, 'Rows').click();
  await field(page, 'Filter column').selectOption("it's");
  await field(page, 'Value').fill(text);
  await button(page, 'Add filter').click();
  await page.getByText('Rows 1–15 of 15').waitFor();
  await page.reload();
  await expectCells(page, 'Rows', (shown) => expect(shown[0]).toEqual(['1.5', '7', text, '5']));

  await button(page, 'API call').click();
  await button(page, 'Copy curl').click();
  await page.getByText('Copied').waitFor();
  const command = await page.evaluate('navigator.clipboard.readText()');
  expect(command).not.toContain(api.key);
  const response = execFileSync('sh', ['-c', command], {
    env: { PATH: process.env.PATH, ASSAY_KEY: api.key },
  });
  expect(JSON.parse(response).data.dataset.rows.rows.map((row) => row["it's"])).toEqual(Array(15).fill(text));
});

it('runs a call in GraphiQL and on the OpenAPI page, with the key that is signed in', async () => {
  const page = await visit('/datasets', api.key);
  await button(page, 'API call').click();
  await page.goto(await link(page, 'Open in GraphiQL').getAttribute('href'));
  await page.getByText('rowCount').first().waitFor();
  await page.getByRole('button', { name: /^Execute query/ }).click();
  await expectText(page.locator('.result-window'), /"rowCount": \d/);

  await page.goto('/openapi');
  await page.getByText('Describe the key that asks').click();
  await button(page, 'Try it out').click();
  await button(page, 'Execute').click();
  await expectText(page.locator('.live-responses-table'), api.projectId);
  await expectText(page.locator('.curl-command'), '$ASSAY_KEY');
});
