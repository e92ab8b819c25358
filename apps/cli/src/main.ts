#!/usr/bin/env node
import { reportFailure } from './exit-codes.js';
import { buildProgram } from './program.js';

// A reader such as `head` may stop early. That is not a failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : reportFailure(error, false)),
);

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error, process.argv.includes('--json'));
}
