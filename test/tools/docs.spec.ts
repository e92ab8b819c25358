// The form of the docs. Their examples are run by test/e2e/clients/docs.slow-spec.ts.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pagesIn, read } from '../support/manual.js';

const PAGES = [
  ...pagesIn('docs'),
  'README.md',
  'CONTRIBUTING.md',
  'examples/README.md',
  'test/parity/README.md',
];
const MAX_CELL_LENGTH = 140;

const anchorsOf = (path) =>
  [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

const linksOf = (page) =>
  [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => ({
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

it.each(PAGES)('%s links to pages and headings that exist', (page) => {
  const broken = linksOf(page).filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

it('lists every page in the README', () => {
  const listed = linksOf('README.md').map(({ target }) => target);
  expect(pagesIn('docs').filter((page) => !listed.includes(page))).toEqual([]);
});

it('has no paragraph in a table cell', () => {
  const cells = PAGES.flatMap((page) => read(page).match(/^\|.*/gm) ?? [])
    .flatMap((row) => row.split(/(?<!\\)\|/))
    .map((cell) => cell.replace(/\]\([^)]*\)/g, '').trim());
  expect(cells.filter((cell) => cell.length > MAX_CELL_LENGTH && !/^-+$/.test(cell))).toEqual([]);
});

it('has no trace of a merge conflict, which Prettier would format as prose', () => {
  expect(PAGES.filter((page) => /^(<{7}|(> ?){7}|(\| )?={7})/m.test(read(page)))).toEqual([]);
});
