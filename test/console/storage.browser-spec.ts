import { Client } from '../support/client.js';
import { button, card, dropFile, expectText, field, link, useBrowser } from './browser.js';

const visit = useBrowser();

it('replaces rows by a key, and says so', async () => {
  const api = await Client.ofNewProject();
  await api.upload('stock', 'sku,units\na,1\nb,2\n');
  const page = await visit('/datasets', api.key);
  await page.getByRole('link', { name: /^stock/ }).waitFor();
  await dropFile(page, 'stock.csv', 'sku,units\nb,5\nc,6\n');
  await page.getByLabel('Add to the rows that it has').check();
  await field(page, 'Replace rows with the same').selectOption('sku');
  await button(page, 'Upload').click();
  await page.getByText('3 rows · 2 columns').waitFor();
  expect((await api.rows('stock')).map(({ units }) => units)).toEqual([1, 5, 6]);
  await link(page, 'Reading').click();
  await page.getByText('Appends with a key have replaced 1 row').waitFor();
  expect(await button(page, 'Read again').count()).toBe(0);
});

it('shows that a dropped column is still stored, and writes a copy without it', async () => {
  const api = await Client.ofNewProject();
  await api.upload('people', 'n,email\n1,a@example.com\n');
  await api.run({
    transform: { dataset: 'people', steps: [{ drop: { columns: ['email'] } }], saveAs: 'people' },
  });
  const page = await visit('/datasets/people/storage', api.key);
  await expectText(card(page, 'Files'), /Size (\d+) bytes Shared \1 bytes Files 1/);
  await button(page, 'Write a clean copy').click();
  await expectText(card(page, 'Files'), /Shared 0 bytes/);
  expect(await api.read('/v1/datasets/people@3/storage')).toMatchObject({ hasUnusedData: false });
});
