import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const COPIED = [
  ...['apps', 'libs', 'prisma', 'scripts', 'dist'],
  ...['package.json', 'package-lock.json', 'prisma.config.js', 'tsconfig.json'],
];

/** A built copy of the source, for a test to edit. The caller removes it. */
export function copyCheckout() {
  const copy = realpathSync(mkdtempSync(join(tmpdir(), 'assay-checkout-')));
  // With a newer lock file, the build would install the dependencies again.
  for (const name of COPIED) cpSync(name, join(copy, name), { recursive: true, preserveTimestamps: true });
  // A link for each package, so that Vite's cache is written to the copy.
  mkdirSync(join(copy, 'node_modules'));
  for (const name of readdirSync('node_modules').filter((entry) => !entry.startsWith('.vite')))
    symlinkSync(resolve('node_modules', name), join(copy, 'node_modules', name));
  return copy;
}
