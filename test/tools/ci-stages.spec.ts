import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runProgram } from '../support/command.js';

let folder;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'assay-ci-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const stage = (...args) => runProgram(process.execPath, ['scripts/ci/stages.mjs', folder, ...args]);

async function summary() {
  const { code, stdout } = await stage('summary');
  return { code, stdout, lastLine: /(.*)\n$/.exec(stdout)[1] };
}

/** A command that writes this report to the path in its last argument, and exits with this code. */
function reporting(report, exitCode = 0) {
  const text = typeof report === 'string' ? report : JSON.stringify(report);
  const script = 'for last; do :; done; printf %s "$1" >"${last#--outputFile=}"; exit "$2"';
  return ['sh', '-c', script, 'sh', text, String(exitCode)];
}

const jestReport = (numPassedTests) => ({
  numPassedTests,
  numFailedTests: 0,
  numPendingTests: 0,
  numTodoTests: 0,
  testResults: [],
});

it('adds up the tests of all stages, and counts no check as a test', async () => {
  await stage('check', 'true');
  await stage('jest', ...reporting(jestReport(3)));
  await stage(
    'schemathesis',
    ...reporting('<testsuite><testcase name="a"/><testcase name="b"/></testsuite>'),
  );
  const { code, stdout, lastLine } = await summary();
  expect([code, lastLine]).toEqual([0, '5 passed, 0 failed']);
  expect(stdout.match(/^ok +\d+m\d\ds /gm)).toHaveLength(3);
});

it('counts the failed tests and the broken suites of a real Jest run', async () => {
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ scripts: { test: resolve('node_modules/.bin/jest') } }),
  );
  writeFileSync(
    join(folder, 'mixed.test.js'),
    `it.each([1, 1, 1, 2, 3])('is one', (n) => expect(n).toBe(1)); it.skip('is skipped', () => {});`,
  );
  writeFileSync(join(folder, 'broken.test.js'), `throw new Error('Does not load.');`);
  const { stdout } = await stage('jest', 'npm', '--prefix', folder, '--no-update-notifier', 'test');
  expect(stdout).toMatch(/<== FAIL .*pass 3, fail 3, skip 1\n$/);
  expect(await summary()).toMatchObject({ code: 1, lastLine: '3 passed, 3 failed' });
});

it('counts the failures and errors in a report of Schemathesis', async () => {
  const cases = ['', '<failure/><failure/>', '<error>x</error>', '<skipped/>'].map(
    (inside) => `<testcase name="GET /">${inside}</testcase>`,
  );
  await stage('schemathesis', ...reporting(`<testsuite errors="1">${cases.join('')}</testsuite>`, 1));
  expect(await summary()).toMatchObject({ code: 1, lastLine: '1 passed, 2 failed' });
});

it.each([
  ['is a check that fails', ['check', 'false'], 2],
  ['names no program', ['check', 'assay-no-such-program'], 2],
  ['exits with 0 but leaves no report', ['jest', 'true'], 2],
  ['leaves half a report', ['jest', ...reporting('{"numPassedTests": 7')], 2],
  ['runs no test', ['jest', ...reporting(jestReport(0))], 2],
  ['fails after its tests have passed', ['jest', ...reporting(jestReport(4), 1)], 6],
  ['kills the script that runs it', ['check', 'sh', '-c', 'kill -9 $PPID'], 2],
])('counts one failure for a stage that %s', async (_name, args, passed) => {
  await stage(...args);
  await stage('jest', ...reporting(jestReport(2)));
  expect(await summary()).toMatchObject({ code: 1, lastLine: `${passed} passed, 1 failed` });
});

it('fails a run without tests', async () => {
  expect(await summary()).toMatchObject({ code: 1, lastLine: '0 passed, 0 failed' });
});
