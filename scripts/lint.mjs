// Runs the checks side by side, and prints each one's findings in one piece. npm puts them on the PATH.
import { exec } from 'node:child_process';

const CHECKS = [
  'eslint .',
  'prettier --check .',
  'tsc --noEmit',
  'tsc --project apps/console',
  'depcruise apps libs',
];

for (const check of CHECKS) {
  exec(check, { maxBuffer: Infinity }, (error, stdout, stderr) => {
    console.log(`${error ? 'FAIL' : 'PASS'} ${check}\n${stdout}${stderr}`.trimEnd());
    if (error) process.exitCode = 1;
  });
}
