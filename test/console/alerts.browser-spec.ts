import { Client, eventually } from '../support/client.js';
import { csv } from '../support/tables.js';
import { button, card, expectText, useBrowser } from './browser.js';

const visit = useBrowser();

it('shows a warning as an alert, makes sentinels missing, and says why a column drifted', async () => {
  const api = await Client.ofNewProject();
  const rows = Array.from({ length: 450 }, (_, n) => [n % 9 === 0 ? -9999 : n % 50, n / 2]);
  await api.upload('wells', csv(['depth', 'flow'], [...rows, ['deep', 1]]), { columnTypes: 'depth:INTEGER' });
  const page = await visit('/datasets/wells', api.key);
  await expectText(
    card(page, 'Alerts'),
    /1 malformed row was set aside.*"depth" is -9999 in 50 of its 450 rows/,
  );
  await button(page, 'Make them missing').click();
  await eventually(async () => expect((await api.rows('wells'))[0]).toEqual({ depth: null, flow: 0 }));

  const { id } = await api.run({ drift: { dataset: 'wells', reference: 'wells@1' } });
  await page.goto(`/jobs/${id}`);
  await expectText(
    page.getByRole('table', { name: 'Drift', exact: true }),
    /depth Drifted Its distribution changed: /,
  );
});
