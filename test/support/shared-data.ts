import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = resolve(process.env.ASSAY_TEST_DATA ?? '../shared/data');
const isRequired = Boolean(process.env.CI) && process.env.ASSAY_TEST_DATA_OPTIONAL !== 'true';

export const sharedFile = (path) => join(folder, path);

/** A `describe` for tests on the public data files. Without the folder they are skipped, but in CI they fail. */
export function describeWithData(name, body) {
  if (existsSync(folder) || isRequired) return describe(name, body);
  process.stderr.write(`Skipped "${name}": the public data folder ${folder} is absent.\n`);
  return describe(name, () => it.skip('needs the public data folder', () => undefined));
}
