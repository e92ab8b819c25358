import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The notices of the packages that these bundled files belong to. */
export function licenceNotices(paths) {
  const folders = new Set(paths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const packagesByNotice = new Map();
  for (const folder of [...folders].sort()) {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder, { withFileTypes: true }).filter(
      (entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name),
    );
    const notice =
      files.map((file) => readFileSync(join(folder, file.name), 'utf8').trim()).join('\n\n') ||
      `Licence: ${license}`;
    packagesByNotice.set(notice, [...(packagesByNotice.get(notice) ?? []), `${name} ${version}`]);
  }
  return [...packagesByNotice]
    .map(([notice, names]) => `${names.join('\n')}\n\n${notice}\n`)
    .join(`\n${'='.repeat(80)}\n\n`);
}
