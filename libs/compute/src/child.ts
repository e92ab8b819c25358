// The compute process. It gets file paths and specs from its parent, one task at a time.
import { Worker } from 'node:worker_threads';
import {
  AssayError,
  type ComputeMessage,
  OUT_OF_MEMORY_MARK,
  type CollectReply,
  type TaskMessage,
} from '#contract';
import { useThreads } from '#ml';
import { prepareSession, Session } from '#tables';
import type { TaskName } from './task-types.js';
import { ChildJobProxy } from './child-job-proxy.js';
import type { TaskContext } from './task-context.js';
import * as tasks from './tasks/index.js';
import type { WatchdogData } from './watchdog.js';

const PROGRESS_STEP = 0.01;
const THREAD_MEMORY_SHARE = 0.15;
const WRITES_WIDE_TABLES: TaskName[] = ['ingest', 'ingestPiece', 'transform'];
const [memoryBytes, threads, parentPid] = process.argv.slice(2).map(Number);
useThreads(threads, memoryBytes * THREAD_MEMORY_SHARE);

const send = (message: ComputeMessage): void => void process.send?.(message);
const childJobs = new ChildJobProxy(send);

function contextFor({ task, workDir }: TaskMessage): TaskContext {
  let reported = 0;
  const mayRaiseLimit = WRITES_WIDE_TABLES.includes(task as TaskName);
  return {
    workDir,
    memoryBytes,
    threads,
    childJobs,
    withSession: (inputs, work) =>
      Session.use({ workDir, inputs, memoryBytes, threads, mayRaiseLimit }, work),
    onProgress: (fraction) => {
      if (fraction >= reported + PROGRESS_STEP) send({ type: 'progress', fraction: (reported = fraction) });
    },
  };
}

async function runTask(message: TaskMessage): Promise<void> {
  try {
    const output = await tasks[message.task as TaskName](message.input as never, contextFor(message));
    send({ type: 'result', output, residentBytes: process.memoryUsage.rss() });
  } catch (error) {
    const failure =
      error instanceof AssayError
        ? error
        : { message: (error as Error).stack ?? String(error), code: undefined };
    send({
      type: 'error',
      code: failure.code,
      message: failure.message,
      residentBytes: process.memoryUsage.rss(),
    });
  }
  prepareSession({ memoryBytes, threads });
}

prepareSession({ memoryBytes, threads });
const workerData: WatchdogData = { memoryBytes, parentPid, outOfMemoryMark: OUT_OF_MEMORY_MARK };
new Worker(new URL('./watchdog.js', import.meta.url), { workerData }).unref();
process.on('message', (message: TaskMessage | CollectReply) =>
  'task' in message ? void runTask(message) : childJobs.receive(message),
);
