import { join } from 'node:path';
import { ensurePythonTools } from '../../scripts/python-tools.mjs';

/** Installs Schemathesis from PyPI, once, and returns the program's path. */
export const installSchemathesis = () =>
  join(ensurePythonTools('fuzz', 'test/fuzz/requirements.txt'), 'schemathesis');
