import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TOOLS_DIR } from '../test/support/programs.js';

/** Installs a requirements file into a virtual environment of its own, once, and returns its `bin` folder. */
export function ensurePythonTools(name, requirementsPath) {
  const home = join(TOOLS_DIR, name);
  const stamp = join(home, 'requirements.txt');
  const requirements = readFileSync(requirementsPath, 'utf8');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== requirements) {
    console.error(`Installing ${requirementsPath}…`);
    rmSync(home, { recursive: true, force: true });
    const options = { stdio: ['ignore', 2, 2] };
    execFileSync('python3', ['-m', 'venv', home], options);
    const pip = ['install', '--quiet', '--no-compile', '--disable-pip-version-check', '-r', requirementsPath];
    execFileSync(join(home, 'bin/pip'), pip, options);
    writeFileSync(stamp, requirements);
  }
  return join(home, 'bin');
}
