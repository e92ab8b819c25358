// Runs the manual's examples. A `text` block after an example is part of what that must print.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { JobSpec, Step } from '#contract';
import { Client } from '../../support/client.js';
import { MAIN, runProgram } from '../../support/command.js';
import { describeWithData, sharedFile } from '../../support/shared-data.js';
import { ADMIN_KEY, startService } from '../../support/service.js';
import { homes } from '../../support/tables.js';

const PAGES = [
  ...readdirSync('docs', { recursive: true })
    .filter((name) => /^(guide|reference)\/.*\.md$/.test(name))
    .map((name) => `docs/${name}`),
  // Last, since it uploads another version of what the others use.
  'README.md',
];
const read = (path) => readFileSync(path, 'utf8');
const API_FUNCTION = /^api\(\).*$/m.exec(read('docs/reference/api.md'))[0];

function examplesOf(page) {
  const fences =
    /(<!-- not run.*-->\n\n)?^```(sh|js|json|graphql)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm;
  return [...read(page).matchAll(fences)]
    .filter(([, excuse]) => !excuse)
    .map(([, , language, code, printed = '']) => ({ language, code, printed: printed.trim() }));
}

const cwd = mkdtempSync(join(tmpdir(), 'assay-docs-'));
let service, api;
beforeAll(async () => {
  service = await startService();
  api = Client.operator(service);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/assay'));
});
afterAll(async () => {
  await service.remove();
  rmSync(cwd, { recursive: true });
});

async function printedBy(program, args) {
  const env = { ...service.env, ASSAY_URL: service.url, ASSAY_KEY: ADMIN_KEY };
  const { code, stdout, stderr } = await runProgram(program, args, { cwd, env });
  if (code !== 0 || /"status":"FAILED"/.test(stdout))
    throw new Error(`${args.at(-1)}\nfailed:\n${stdout}${stderr}`);
  return stdout;
}

const RUNNERS = {
  sh: (code) =>
    printedBy('bash', [
      '-eo',
      'pipefail',
      '-c',
      `assay() { '${process.execPath}' '${MAIN}' "$@"; }\n${API_FUNCTION}\n${code}`,
    ]),
  js: (code) => printedBy(process.execPath, ['--input-type=module', '--eval', code]),
  graphql: async (code) => JSON.stringify(await api.data(code)),
  json: (code) => runJson([JSON.parse(code)]),
};

/** One job, or else steps. */
async function runJson(values) {
  const isJob = JobSpec.safeParse(values[0]).success;
  const spec = isJob
    ? values[0]
    : { transform: { dataset: 'titanic', steps: values.map((value) => Step.parse(value)) } };
  return JSON.stringify(await api.run(spec));
}

async function runPage(page) {
  const examples = examplesOf(page);
  expect(examples).not.toEqual([]);
  for (const { language, code, printed } of examples)
    expect(await RUNNERS[language](code)).toContain(printed);
}

it.each(PAGES)('%s links to pages and headings that exist', (page) => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

it('the tutorial works', async () => {
  await api.upload('penguins', readFileSync('dist/apps/cli/src/penguins.csv'));
  await runPage('docs/guide/tutorial.md');
});

describeWithData('the examples of', () => {
  beforeAll(async () => {
    const titanic = sharedFile('case-studies/titanic.csv');
    copyFileSync(titanic, join(cwd, 'titanic.csv'));
    for (const name of ['sales.csv', '2005.csv', '2007.csv'])
      writeFileSync(join(cwd, name), homes().replace('price', 'amount'));
    writeFileSync(join(cwd, '2006.csv.gz'), gzipSync(read(join(cwd, '2005.csv'))));
    for (const name of ['titanic', 'passengers-today']) await api.upload(name, readFileSync(titanic));
    for (const name of ['all-rows', 'without-outliers', 'survival'])
      await api.run({
        train: { dataset: 'titanic', name, target: 'Survived', algorithm: 'LOGISTIC_REGRESSION' },
      });
  });

  const pages = PAGES.filter((page) => page !== 'docs/guide/tutorial.md' && examplesOf(page).length > 0);
  it.each(pages)('%s work', runPage);

  it('docs/guide/pyspark.md work', async () => {
    const rows = read('docs/guide/pyspark.md')
      .split('\n')
      .map((line) => [...line.matchAll(/`(\{".*?\})`/g)].map(([, json]) => JSON.parse(json)));
    const examples = rows.filter((values) => values.length > 0);
    expect(examples.length).toBeGreaterThan(25);
    for (const values of examples) await runJson(values);
  });
});
