import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';

export const MAIN = resolve('dist/apps/cli/src/main.js');

/** Runs a program to its end. The promise also has the `child`, to send signals to meanwhile. */
export function runProgram(program, args, { input = '', env, cwd } = {}) {
  const child = spawn(program, args, { env: { PATH: process.env.PATH, ...env }, cwd });
  child.stdin.on('error', () => undefined).end(input);
  const ending = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return Object.assign(
    ending.then(([stdout, stderr, [code]]) => ({ code, stdout, stderr })),
    { child },
  );
}

export const runCommand = (args, env, options) =>
  runProgram(process.execPath, [MAIN, ...args], { env, ...options });
