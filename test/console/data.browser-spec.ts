// The figures are the well-known ones of Kaggle's Titanic training set.
import { readFileSync } from 'node:fs';
import { Step } from '#contract';
import { Client } from '../support/client.js';
import { describeWithData, sharedFile } from '../support/shared-data.js';
import {
  button,
  card,
  download,
  dropFile,
  expectCells,
  expectText,
  field,
  link,
  picture,
  useBrowser,
} from './browser.js';

const visit = useBrowser();

describeWithData('the Titanic in the console', () => {
  let api;
  const titanic = () => readFileSync(sharedFile('case-studies/titanic.csv'), 'utf8');
  beforeAll(async () => {
    api = await Client.ofNewProject();
    await api.upload('titanic', titanic());
  });

  it('signs in by link, takes a dropped file, draws its profile and applies a fix', async () => {
    const own = await Client.ofNewProject();
    const page = await visit('/', own.key);
    await page.getByText('No datasets yet').waitFor();
    expect(page.url()).toBe(`${own.service.url}/datasets`);
    await dropFile(page, 'passengers.csv', titanic());
    await expectText(card(page, 'Missing values'), /Cabin 687 · 77\.1% Age 177 · 19\.9% Embarked 2 · 0\.2%/);
    await expectText(page.getByRole('list', { name: 'Top values of Sex' }), /male 577 female 314/);
    await picture(page, 'Histogram of Age').locator('rect').first().waitFor();
    await picture(page, 'Box plot of Age: median 28, quartiles 20 and 38').locator('rect').waitFor();
    await picture(page, 'Correlation heat map').getByText('-0.55').first().waitFor();
    await picture(page, 'Scatter plot of Age against Fare').locator('circle').first().waitFor();

    await button(page, 'Drop Cabin').click();
    await page.getByText('891 rows · 11 columns').waitFor();
    expect(await own.read('/v1/datasets/passengers')).toMatchObject({ version: 2 });
  });

  it('filters, sorts and pages rows, in an address that another visitor can open', async () => {
    const page = await visit('/datasets/titanic@1/rows', api.key);
    await field(page, 'Filter column').selectOption('Age');
    await field(page, 'Test').selectOption('<');
    await field(page, 'Value').fill('18');
    await button(page, 'Add filter').click();
    await page.getByText('Rows 1–50 of 113').waitFor();
    await page.getByRole('button', { name: /^Age/ }).click();
    await expectCells(page, 'Rows', (rows) => expect(rows[0][5]).toBe('0.42'));
    await button(page, 'Next').click();
    await page.getByText('Rows 51–100 of 113').waitFor();

    const other = await visit(page.url(), (await api.withRole('READ')).key);
    await other.getByText('Rows 51–100 of 113').waitFor();
    expect(await button(other, 'Delete').isDisabled()).toBe(true);
    await field(other, 'Filter in SQL').fill('Agee < 3');
    await button(other, 'Apply').click();
    await expectText(other.getByRole('alert'), /Agee/);
  });

  it('previews steps, and stores them only when asked', async () => {
    const page = await visit('/datasets/titanic/steps', api.key);
    await button(page, 'Add a step').click();
    expect(await page.locator('.options button').count()).toBe(Object.keys(Step.shape).length);
    await page.getByRole('button', { name: /^Filter/ }).click();
    await field(page, 'Where').fill('Survived = 1');
    await page.getByText('After 1 step: 342 rows').waitFor();
    await button(page, 'Add a step').click();
    await page.getByRole('button', { name: /^Aggregate/ }).click();
    await field(page, 'Group by').click();
    await field(page, 'Sex').check();
    await page.keyboard.press('Escape');
    await button(page, 'Add to Metrics').click();
    await field(page, 'Function').selectOption('COUNT');
    await expectCells(page, 'Preview', (rows) =>
      expect(rows).toEqual([
        ['female', '233'],
        ['male', '109'],
      ]),
    );
    expect((await api.read('/v1/jobs?kind=TRANSFORM')).items).toEqual([]);

    await field(page, 'Save as').fill('survivors');
    await button(page, 'Save result').click();
    await page.getByRole('heading', { name: 'survivors' }).waitFor();
    expect(String(await download(page, 'CSV'))).toMatch(/female,233\r?\nmale,109/);
    expect(String(await download(page, 'Arrow'))).toMatch(/^ARROW1[^]*female/);
    await link(page, 'Lineage').click();
    await link(card(page, 'Lineage'), 'titanic v1').click();
    await page.getByText('891 rows · 12 columns').waitFor();
  });

  it('completes columns in SQL, and charts the result', async () => {
    const page = await visit('/sql', api.key);
    await field(page, 'SQL').focus();
    await page.keyboard.press('Control+A');
    await page.keyboard.type('FROM titanic SELECT Pcl');
    await page.locator('.cm-tooltip-autocomplete').getByText('Integer · titanic').click();
    await page.keyboard.type(', count(*) AS people GROUP BY 1 ORDER BY 1');
    await page.keyboard.press('Control+Enter');
    await expectText(page.getByRole('list', { name: 'people by Pclass' }), /1 216 2 184 3 491/);
    await field(page, 'Kind').selectOption('scatter');
    await picture(page, 'people by Pclass').locator('circle').nth(2).waitFor();
  });

  it('finds outliers and draws them', async () => {
    const page = await visit('/datasets/titanic/outliers', api.key);
    await field(page, 'Columns').click();
    await field(page, 'Fare').check();
    await page.keyboard.press('Escape');
    await button(page, 'Find outliers').click();
    await page.getByText('Outliers: 116 of 116 drawn').waitFor();
    await picture(page, 'Outliers by Fare and outlier_score').locator('circle').nth(890).waitFor();
    await expectCells(page, 'The oddest rows', (rows) => expect(rows[0]).toContain('512.3292'));
  });
});

it('shows how a file was read, and reads it again with a correction', async () => {
  const api = await Client.ofNewProject();
  const page = await visit('/', api.key);
  await dropFile(page, 'weather.csv', 'town;warmth\nOslo;1,5\nRome;-200\nBern;2,25\n');
  await page.getByRole('link', { name: /^Read as CSV/ }).click();
  await expectText(card(page, 'weather.csv'), /Delimiter Semicolon/);
  await field(page, 'Null words').fill('-200');
  await button(page, 'Read again').click();
  await expectCells(page, 'First rows', (rows) =>
    expect(rows.map((row) => row[1])).toEqual(['1.5', 'missing', '2.25']),
  );
});

it('finds any column of a wide table', async () => {
  const api = await Client.ofNewProject();
  const numbers = Array.from({ length: 300 }, (_unused, index) => index);
  await api.upload('wide', `${numbers.map((number) => `c${number}`).join()}\n${numbers.join()}\n`);
  const page = await visit('/datasets/wide/rows', api.key);
  await page.getByText('Columns 1–40 of 300').waitFor();
  await field(page, 'Find a column').fill('c299');
  await expectCells(page, 'Rows', (rows) => expect(rows).toEqual([['299']]));
});
