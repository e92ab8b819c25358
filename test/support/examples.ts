import { Client } from './client.js';
import { runCommand } from './command.js';
import { sharedFile } from './shared-data.js';

/** Runs an example as a user would, in a new project, and returns that project's client. */
export async function runExample(name, folder = sharedFile('case-studies')) {
  const api = await Client.ofNewProject();
  const env = { ASSAY_URL: api.service.url, ASSAY_KEY: api.key };
  expect(await runCommand(['run', `examples/${name}.json`, '--files', folder], env)).toMatchObject({
    code: 0,
  });
  return api;
}

export const byName = (items, key = 'name') => Object.fromEntries(items.map((item) => [item[key], item]));

/** Enough of CSV for the studies' files, so that expected values owe nothing to the product. */
export function parseCsv(text) {
  const fieldsOf = (line) =>
    [...`${line},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/g)].map(
      ([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'),
    );
  const [names, ...rows] = text.trim().split(/\r?\n/).map(fieldsOf);
  return rows.map((fields) => Object.fromEntries(names.map((name, index) => [name, fields[index]])));
}
