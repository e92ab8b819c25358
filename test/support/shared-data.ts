import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = resolve(process.env.ASSAY_TEST_DATA ?? '../shared/data');
const available = existsSync(folder) || Boolean(process.env.CI);

export const sharedFile = (path) => join(folder, path);

/** A `describe` for tests on the public data files: skipped without the folder, but never in CI. */
export function describeWithData(name, body) {
  if (available) return describe(name, body);
  process.stderr.write(`Skipped "${name}": the public data folder ${folder} is absent.\n`);
  return describe(name, () => it.skip('needs the public data folder', () => undefined));
}
