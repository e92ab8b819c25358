import { cpus, availableParallelism, totalmem } from 'node:os';
import { version as duckdbVersion } from '@duckdb/node-api';
import { versionsOfPeersUsed } from './peers.mjs';

const rounded = (value) => String(Number(value.toPrecision(4)));

export const describeMachine = () => ({
  hardware: `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`,
  versions: { Node: process.versions.node, DuckDB: duckdbVersion(), ...versionsOfPeersUsed() },
});

function costLines(name, { seconds, cpuSeconds, peakBytes, stages = {} }) {
  const cells = [
    `${seconds.toFixed(2)} s`,
    `${cpuSeconds.toFixed(2)} s of CPU`,
    `${Math.round(peakBytes / 1e6)} MB`,
  ];
  return [
    `  ${name.padEnd(18)}${cells[0].padStart(10)}${cells[1].padStart(18)}${cells[2].padStart(11)}`,
    ...Object.entries(stages).flatMap(([stage, cost]) => costLines(`  ${stage}`, cost)),
  ];
}

function figureLine({ label, value, limit, isMet, rounds = [] }) {
  const range =
    rounds.length > 1 ? ` (${rounded(Math.min(...rounds))} to ${rounded(Math.max(...rounds))})` : '';
  const status = limit ? (isMet ? 'met' : 'MISSED') : '';
  return `  ${status.padEnd(8)}${label}: ${rounded(value)}${range}${limit ? `; the target is ${limit}` : ''}`;
}

export function describeWorkload(name, { title = 'did not finish', costs = {}, figures = [], error }) {
  return [
    `${name}: ${title}`,
    ...Object.entries(costs).flatMap(([who, cost]) => costLines(who, cost)),
    ...figures.map(figureLine),
    ...(error ? [`  FAILED  ${error}`] : []),
    '',
  ].join('\n');
}

/** A workload that did not finish counts as one failure. */
export function tally(outcomes) {
  const checks = outcomes.flatMap(({ error, figures }) =>
    error ? [false] : figures.filter(({ limit }) => limit).map(({ isMet }) => isMet),
  );
  const passed = checks.filter(Boolean).length;
  return { passed, failed: checks.length - passed };
}
