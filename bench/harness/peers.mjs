// Runs a peer in a process of its own. It prints "ready", waits for a line, prints "done", and then prints its output.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ensurePythonTools } from '../../scripts/python-tools.mjs';
import { killOnExit, newFolder, removeFolder } from './cleanup.mjs';
import { measure } from './process-tree.mjs';

const MARK = '@bench ';
const STDERR_KEPT = 3000;

// Where these are set, they pin numpy to a slow kernel.
const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...ENVIRONMENT } = process.env;

let tools;

/** The interpreter and its libraries' versions. Asking for them also compiles the libraries, outside any timing. */
function pythonTools() {
  if (tools) return tools;
  const python = join(ensurePythonTools('bench', 'bench/peers/requirements.txt'), 'python');
  const versions = JSON.parse(execFileSync(python, ['bench/peers/versions.py'], { env: ENVIRONMENT }));
  return (tools = { python, versions });
}

export const versionsOfPeersUsed = () => tools?.versions ?? {};

export const pythonPeer = (module, work, input, options) => () =>
  runPeer(pythonTools().python, ['bench/peers/run.py', module, work], input, options);

export const duckdbPeer = (work, input) => () =>
  runPeer(process.execPath, ['bench/peers/bare-duckdb.mjs', work], input);

async function runPeer(program, args, input, { isCold = false } = {}) {
  const scratch = newFolder();
  const child = spawn(
    program,
    [...args, JSON.stringify({ ...input, scratch, cores: availableParallelism(), isCold })],
    {
      env: ENVIRONMENT,
    },
  );
  const closed = once(child, 'close');
  killOnExit(child.pid, closed);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr = `${stderr}${text}`.slice(-STDERR_KEPT)));
  child.stdin.on('error', () => undefined);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function receive() {
    for (let line = await lines.next(); !line.done; line = await lines.next())
      if (line.value.startsWith(MARK)) return JSON.parse(line.value.slice(MARK.length));
    await closed;
    throw new Error(`${args.join(' ')} failed:\n${stderr}`);
  }
  const ask = () => (child.stdin.write('\n'), receive());
  try {
    if (!isCold) await receive();
    const { result: _done, ...cost } = await measure(child.pid, () => (isCold ? receive().then(ask) : ask()));
    return { ...cost, output: await ask() };
  } finally {
    child.stdin.end();
    await closed;
    removeFolder(scratch);
  }
}
