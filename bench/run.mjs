// Times Assay beside its peers. docs/internals/performance.md says what is inside each timing.
import { writeFileSync } from 'node:fs';
import { Command, InvalidArgumentError } from 'commander';
import { describeMachine, describeWorkload, tally } from './harness/report.mjs';
import { WORKLOADS } from './workloads/index.mjs';

const FULL = { rounds: 3, scale: 1 };
const QUICK = { rounds: 1, scale: 0.05 };
const MIN_ROWS = 1000;
const NAMES = Object.keys(WORKLOADS);

const numberThat = (isAllowed, message) => (text) => {
  if (!isAllowed(Number(text))) throw new InvalidArgumentError(message);
  return Number(text);
};

function workloadNames(text) {
  const names = text.split(',');
  if (!names.every((name) => NAMES.includes(name)))
    throw new InvalidArgumentError(`Choose from ${NAMES.join(', ')}.`);
  return names;
}

const flags = new Command('npm run bench --')
  .option('--only <names>', `some of ${NAMES.join(', ')}, with commas between`, workloadNames)
  .option(
    '--rounds <count>',
    `default: ${FULL.rounds}`,
    numberThat((n) => Number.isInteger(n) && n > 0, 'Give a whole number above 0.'),
  )
  .option(
    '--scale <share>',
    'the fraction of the rows (default: 1)',
    numberThat((n) => Number.isFinite(n) && n > 0, 'Give a number above 0.'),
  )
  .option('--quick', `one round, at the scale ${QUICK.scale}`)
  .option('--no-peers', 'run Assay alone')
  .option('--out <file>', 'write the figures as JSON, after each workload')
  .option('--check', 'exit with 1 if a target is missed')
  .parse()
  .opts();

const { rounds, scale } = { ...(flags.quick ? QUICK : FULL), ...flags };
const options = {
  rounds,
  hasPeers: flags.peers,
  scaled: (rows) => Math.max(MIN_ROWS, Math.round(rows * scale)),
};
const workloads = {};

console.log(
  `Rounds: ${rounds}. Scale: ${scale}.${scale === 1 ? '' : ' The targets are set for the scale 1.'}\n`,
);
for (const name of flags.only ?? NAMES) {
  workloads[name] = await WORKLOADS[name](options).catch((error) => ({ error: error.message }));
  console.log(describeWorkload(name, workloads[name]));
  if (flags.out)
    writeFileSync(
      flags.out,
      `${JSON.stringify({ rounds, scale, ...describeMachine(), workloads }, null, 2)}\n`,
    );
}

const { hardware, versions } = describeMachine();
const outcomes = Object.values(workloads);
const { passed, failed } = tally(outcomes);
console.log(
  `${hardware}. ${Object.entries(versions)
    .map((entry) => entry.join(' '))
    .join(', ')}.`,
);
console.log(`Targets: ${passed} passed, ${failed} failed`);
process.exitCode = outcomes.some(({ error }) => error) || (flags.check && failed > 0) ? 1 : 0;
