// Runs the manual's examples on the demo, as a reader would. A `text` block after an example is what it must print.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { JobSpec, Step } from '#contract';
import { Client } from '../../support/client.js';
import { MAIN, runProgram } from '../../support/command.js';
import { pagesIn, read } from '../../support/manual.js';
import { ADMIN_KEY, launch, newInstallation } from '../../support/service.js';
import { describeWithData, sharedFile } from '../../support/shared-data.js';

const PYSPARK_PAGE = 'docs/guide/pyspark.md';
const PAGES = ['README.md', ...pagesIn('docs/guide'), ...pagesIn('docs/reference')];
const API_FUNCTION = /^api\(\).*$/m.exec(read('docs/guide/concepts.md'))[0];

function examplesOf(page) {
  const fences =
    /(<!-- not run.*-->\n\n)?^```(sh|js|json|graphql)\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm;
  return [...read(page).matchAll(fences)]
    .filter(([, excuse]) => !excuse)
    .map(([, , language, code, printed]) => ({ language, code, printed }));
}

/** The whole output must match, but `…` stands for any text, and line breaks and spacing are free. */
function patternOf(printed) {
  const escape = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const parts = printed.split('…').map((part) => part.trim().split(/\s+/).map(escape).join('\\s*'));
  return new RegExp(`^\\s*${parts.join('[^]*?')}\\s*$`);
}

const cwd = mkdtempSync(join(tmpdir(), 'assay-docs-'));
let installation, demo, api;
beforeAll(async () => {
  installation = await newInstallation();
  demo = launch('demo', installation.env, 'Try:');
  await demo.ready;
  api = Client.operator(demo);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/assay'));
});
afterAll(async () => {
  await demo.stop();
  installation.remove();
  rmSync(cwd, { recursive: true });
});

async function printedBy(program, args) {
  const env = { ...installation.env, ASSAY_URL: demo.url, ASSAY_KEY: ADMIN_KEY };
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
  json: (code) => runJson([JSON.parse(code)], 'penguins'),
};

/** One job, or else steps on the dataset. */
async function runJson(values, dataset) {
  const isJob = JobSpec.safeParse(values[0]).success;
  const spec = isJob
    ? values[0]
    : { transform: { dataset, steps: values.map((value) => Step.parse(value)) } };
  return JSON.stringify(await api.run(spec));
}

async function runPage(page) {
  for (const { language, code, printed } of examplesOf(page)) {
    const output = await RUNNERS[language](code);
    if (printed !== undefined) expect(output).toMatch(patternOf(printed));
  }
}

const pages = PAGES.filter((page) => page !== PYSPARK_PAGE && examplesOf(page).length > 0);

it('has an example with its output on each page of the guide that is about a feature', () => {
  const without = pagesIn('docs/guide').filter((page) => !examplesOf(page).some(({ printed }) => printed));
  expect(without).toEqual(['docs/guide/console.md', 'docs/guide/glossary.md', PYSPARK_PAGE]);
});

it.each(pages)('the examples of %s work', runPage);

describeWithData('on the Titanic passengers', () => {
  it(`the examples of ${PYSPARK_PAGE} work`, async () => {
    await api.upload('titanic', readFileSync(sharedFile('case-studies/titanic.csv')));
    await runPage(PYSPARK_PAGE);
    const rows = read(PYSPARK_PAGE)
      .split('\n')
      .map((line) => [...line.matchAll(/`(\{".*?\})`/g)].map(([, json]) => JSON.parse(json)));
    const examples = rows.filter((values) => values.length > 0);
    expect(examples.length + examplesOf(PYSPARK_PAGE).length).toBeGreaterThan(25);
    for (const values of examples) await runJson(values, 'titanic');
  });
});
