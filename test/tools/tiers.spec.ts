import { readdirSync, readFileSync } from 'node:fs';
import { matchesGlob } from 'node:path';

const read = (path) => readFileSync(path, 'utf8');
const { scripts } = JSON.parse(read('package.json'));
const stages = [...read('.ci/run').matchAll(/^stage \w+ npm (?:run )?(test\S*)$/gm)].map(([, name]) => name);

const files = ['apps', 'libs', 'test', 'bench', 'scripts']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`))
  .filter((path) => /\.[cm]?[jt]sx?$/.test(path) && !/\/(node_modules|generated)\//.test(path));

/** The files that an npm script has Jest run. */
async function suitesOf(script) {
  const path = /--config (\S+)/.exec(scripts[script])?.[1] ?? 'jest.config.js';
  const { default: config } = await import(`../../${path}`);
  const globs = (config.projects ?? [config]).flatMap(({ testMatch }) => testMatch);
  return globs.map((glob) => files.filter((file) => matchesGlob(`<rootDir>/${file}`, glob)));
}

const suitesByGlob = [];
beforeAll(async () => {
  for (const script of stages) if (script !== 'test:fuzz') suitesByGlob.push(...(await suitesOf(script)));
});

it('has CI run every test script', () => {
  // `npm test` includes the unit tier.
  const expected = Object.keys(scripts).filter((name) => /^test(:|$)/.test(name) && name !== 'test:unit');
  expect(stages.toSorted()).toEqual(expected.sort());
});

it('has CI run every file that is named as a suite, or that declares a test at its top level', () => {
  const isSuite = (path) =>
    /\.([\w-]*spec|test)\.\w+$/.test(path) || /^(it|test|describe\w*)[.(]/m.test(read(path));
  const suites = files.filter(isSuite);
  const run = new Set(suitesByGlob.flat());
  expect(suites).toContain('test/tools/tiers.spec.ts');
  expect(suites.filter((path) => !run.has(path))).toEqual([]);
});

it('has no pattern that matches nothing, as after a rename', () => {
  expect(suitesByGlob.map((suites) => suites.length)).not.toContain(0);
});

it('has `npm test` run the compatibility suite', async () => {
  expect((await suitesOf('test')).flat()).toContain('test/compatibility/compatibility.e2e-spec.ts');
});
