import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from './package-root.js';

const stamp = join(PACKAGE_ROOT, 'dist', '.stamp');

/** Differs whenever the code does: the build's hash of its sources, or else the package's manifest. */
export const BUILD_ID = readFileSync(existsSync(stamp) ? stamp : join(PACKAGE_ROOT, 'package.json'), 'utf8');
