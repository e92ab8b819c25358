import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { eventually, sharedService } from '../support/client.js';
import { findProgram } from '../support/programs.js';

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found = process.env.ASSAY_TEST_CHROMIUM ?? names.map((name) => findProgram(name)).find(Boolean);
  if (!found) throw new Error('Install Chromium, or set ASSAY_TEST_CHROMIUM to its path.');
  return found;
}

/**
 * Gives a suite its browser. A test fails if any of its pages logs an error, breaks the content
 * security policy, opens a dialog or asks another origin for anything.
 */
export function useBrowser() {
  let browser;
  const problems = [];
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic'],
    });
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  /** Opens a path as a new visitor, signed in through the link if there is a key. */
  return async function visit(
    path,
    key,
    { expectedError = undefined, url = sharedService().url, ...options } = {},
  ) {
    const context = await browser.newContext({
      baseURL: url,
      viewport: { width: 1360, height: 900 },
      permissions: ['clipboard-read', 'clipboard-write'],
      ...options,
    });
    context.setDefaultTimeout(60_000);
    context.on(
      'console',
      (message) =>
        message.type() === 'error' && !expectedError?.test(message.text()) && problems.push(message.text()),
    );
    context.on('weberror', (error) => problems.push(String(error.error())));
    context.on('dialog', (dialog) => problems.push(`A dialog: ${dialog.message()}`) && dialog.dismiss());
    context.on('request', (request) => {
      const address = new URL(request.url());
      if (address.protocol !== 'data:' && address.origin !== url) problems.push(`A request to ${address}`);
    });
    await context.addInitScript(
      `addEventListener('securitypolicyviolation', (event) => console.error('Refused by ' + event.violatedDirective))`,
    );
    const page = await context.newPage();
    await page.goto(key ? `${path}#key=${key}` : path);
    return page;
  };
}

const byRole = (role) => (within, name) => within.getByRole(role, { name, exact: true });

export const button = byRole('button');
export const link = byRole('link');
export const card = byRole('region');
export const picture = byRole('img');
export const field = (within, label) => within.getByLabel(label, { exact: true });

/** Waits until the element's text, with its white space folded, matches. */
export const expectText = (locator, wanted) =>
  eventually(async () => expect((await locator.innerText()).replace(/\s+/g, ' ')).toMatch(wanted), {
    timeoutMs: 30_000,
  });

/** Waits until the data cells of a table, row by row, pass a check. */
export function expectCells(within, name, check) {
  const rows = within.getByRole('table', { name, exact: true }).locator('tbody tr');
  const read = () =>
    rows.evaluateAll((all) =>
      all.map((row) => [...row.querySelectorAll('td')].map((cell) => cell.textContent)),
    );
  return eventually(async () => check(await read()), { timeoutMs: 30_000 });
}

export async function download(page, label) {
  await button(page, 'Download').click();
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, label).click()]);
  return readFileSync(await file.path());
}

export async function dropFile(page, name, text) {
  await page.getByText('Drop a file here').waitFor();
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], fileName));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}
