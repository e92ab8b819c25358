// The time, CPU time and memory of a process and all its descendants, from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs';
import { clearInterval, setInterval } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';

const TICKS_PER_SECOND = 100;
const SAMPLE_MS = 100;
const IDLE = { windowMs: 300, maxCpuSeconds: 0.04, maxWindows: 200 };

function readProc(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    // It has just ended.
    return '';
  }
}

function treeOf(root) {
  const all = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => {
      const fields = readProc(pid, 'stat').split(') ').at(-1).split(' ').map(Number);
      // Its own time, and that of the children that have ended.
      return {
        pid: Number(pid),
        parent: fields[1],
        ticks: fields[11] + fields[12] + fields[13] + fields[14],
      };
    });
  const tree = all.filter(({ pid }) => pid === root);
  for (const { pid } of tree) tree.push(...all.filter(({ parent }) => parent === pid));
  return tree;
}

const cpuSecondsOf = (tree) => tree.reduce((sum, { ticks }) => sum + (ticks || 0), 0) / TICKS_PER_SECOND;

/** The processes share their code and PostgreSQL's buffers, so of such pages only the largest set counts. */
function residentBytesOf(tree) {
  let [own, shared] = [0, 0];
  for (const { pid } of tree) {
    const status = readProc(pid, 'status');
    const bytes = (field) => 1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1] ?? 0);
    own += bytes('RssAnon');
    shared = Math.max(shared, bytes('RssFile') + bytes('RssShmem'));
  }
  return own + shared;
}

/** Does the work, and returns its `result` and what it cost the process and its descendants. */
export async function measure(pid, work) {
  let tree = treeOf(pid);
  const cpuBefore = cpuSecondsOf(tree);
  let [peakBytes, samples] = [residentBytesOf(tree), 0];
  const timer = setInterval(() => {
    // Finding the tree costs more than reading it, and shares the cores with what is measured.
    if (++samples % 5 === 0) tree = treeOf(pid);
    peakBytes = Math.max(peakBytes, residentBytesOf(tree));
  }, SAMPLE_MS);
  const start = performance.now();
  try {
    const result = await work();
    const seconds = (performance.now() - start) / 1000;
    tree = treeOf(pid);
    peakBytes = Math.max(peakBytes, residentBytesOf(tree));
    return { result, seconds, cpuSeconds: cpuSecondsOf(tree) - cpuBefore, peakBytes };
  } finally {
    clearInterval(timer);
  }
}

export async function untilIdle(pid) {
  for (let window = 0; window < IDLE.maxWindows; window++) {
    const before = cpuSecondsOf(treeOf(pid));
    await sleep(IDLE.windowMs);
    if (cpuSecondsOf(treeOf(pid)) - before <= IDLE.maxCpuSeconds) return;
  }
  throw new Error('The service did not become idle.');
}
