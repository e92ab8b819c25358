// Runs one stage of `.ci/run` and records its result in a folder, or sums up the results in that folder.
//   stages.mjs FOLDER jest|schemathesis COMMAND…   an npm script that runs tests
//   stages.mjs FOLDER check COMMAND…               any other command: it counts only if it fails
//   stages.mjs FOLDER summary
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPORTS } from './reports.mjs';

const NO_TESTS = { passed: 0, failed: 0, skipped: 0 };
const RESULT_SUFFIX = '.result.json';

function readCounts(report, path) {
  try {
    return report.count(readFileSync(path, 'utf8'));
  } catch (error) {
    console.error(`The stage left no readable report: ${error.message}`);
    return NO_TESTS;
  }
}

function runStage(folder, kind, [program, ...args]) {
  if (kind !== 'check' && !Object.hasOwn(REPORTS, kind)) throw new Error(`Unknown kind of stage: ${kind}`);
  const report = REPORTS[kind];
  const name = [program, ...args].join(' ');
  const startedAt = Date.now();
  const stem = join(folder, `${startedAt}-${process.pid}`);
  function record(counts) {
    const result = { name, startedAt, endedAt: Date.now(), ...counts };
    writeFileSync(stem + RESULT_SUFFIX, JSON.stringify(result));
    return result;
  }
  // Stays if this process is killed.
  record({ ...NO_TESTS, failed: 1 });

  console.log(`\n==> ${name}`);
  const reportPath = `${stem}.report`;
  const { status, error } = spawnSync(program, [...args, ...(report?.args(reportPath) ?? [])], {
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  if (error) console.error(error.message);
  const counts = report ? readCounts(report, reportPath) : NO_TESTS;
  const succeeded = status === 0 && (!report || counts.passed > 0);
  console.log(`<== ${describe(record({ ...counts, failed: Math.max(counts.failed, succeeded ? 0 : 1) }))}`);
}

function duration(ms) {
  const seconds = Math.round(ms / 1000);
  return `${Math.floor(seconds / 60)}m${String(seconds % 60).padStart(2, '0')}s`;
}

// Not in the words of the last line, so that a search of the log for those finds only the totals.
function describe({ name, startedAt, endedAt, passed, failed, skipped }) {
  const counts = passed + failed + skipped > 0 ? `pass ${passed}, fail ${failed}, skip ${skipped}` : '';
  const time = duration(endedAt - startedAt).padStart(6);
  return `${failed > 0 ? 'FAIL' : 'ok  '} ${time}  ${name.padEnd(24)} ${counts}`.trimEnd();
}

function summarize(folder) {
  const results = readdirSync(folder)
    .filter((name) => name.endsWith(RESULT_SUFFIX))
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')))
    .sort((a, b) => a.startedAt - b.startedAt);
  const total = (field) => results.reduce((sum, result) => sum + result[field], 0);
  const now = Date.now();
  console.log(['', ...results.map(describe)].join('\n'));
  console.log(`     ${duration(now - (results[0]?.startedAt ?? now)).padStart(6)}  in all\n`);
  console.log(`${total('passed')} passed, ${total('failed')} failed`);
  process.exitCode = total('failed') === 0 && total('passed') > 0 ? 0 : 1;
}

const [folder, kind, ...command] = process.argv.slice(2);
if (kind === 'summary') summarize(folder);
else runStage(folder, kind, command);
