import { execFile } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { HAS_PROC } from './short-path.js';

/** The command line of each process, by pid. A zombie has lost its arguments. */
export async function commandLines(): Promise<Map<number, string>> {
  const commands = new Map<number, string>();
  if (HAS_PROC) {
    for (const name of await readdir('/proc')) {
      if (!/^\d+$/.test(name)) continue;
      const command = await readFile(`/proc/${name}/cmdline`, 'utf8').catch(() => '');
      commands.set(Number(name), command.replaceAll('\0', ' '));
    }
  } else {
    const { stdout } = await promisify(execFile)('/bin/ps', ['-axww', '-o', 'pid=,command='], {
      maxBuffer: 1 << 26,
    });
    for (const [, pid, command] of stdout.matchAll(/^ *(\d+) (.*)$/gm)) commands.set(Number(pid), command);
  }
  return commands;
}
