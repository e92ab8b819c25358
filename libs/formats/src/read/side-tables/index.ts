import { stat } from 'node:fs/promises';
import { quote, quoteAll } from '#contract';
import type { PlainFile } from '../common/source.js';
import { type FileGroup, findSideTables } from './find-side-tables.js';
import { fingerprintOf, outlineOf, type ReadContext } from './outline.js';

/** Leaves out the files of each archive that do not belong to its main table, such as a data dictionary. */
export async function withoutSideTables(
  files: readonly PlainFile[],
  context: ReadContext,
): Promise<readonly PlainFile[]> {
  if (context.options.entries !== undefined) return files;
  const kept: PlainFile[] = [];
  for (const upload of new Set(files.map(({ origin }) => origin.upload))) {
    const entries = files.filter(({ origin }) => origin.upload === upload);
    kept.push(...(entries.length > 1 ? await mainTable(entries, context) : entries));
  }
  return kept;
}

async function mainTable(files: readonly PlainFile[], context: ReadContext): Promise<readonly PlainFile[]> {
  const alike = new Map<string, PlainFile[]>();
  for (const file of files) {
    const fingerprint = await fingerprintOf(file);
    alike.set(fingerprint, [...(alike.get(fingerprint) ?? []), file]);
  }
  if (alike.size === 1) return files;
  const groups = new Map<FileGroup, PlainFile[]>();
  for (const members of alike.values()) groups.set(await describeGroup(members, context), members);
  const side = new Set(findSideTables([...groups.keys()]).flatMap((group) => groups.get(group) ?? []));
  const main = files.filter((file) => !side.has(file));
  if (side.size > 0) {
    const names = [...side].map(({ name }) => name ?? '');
    context.warn({
      code: 'FILE_SKIPPED',
      message: `The archive also holds ${quoteAll(names)}, left out as describing ${quote(main[0].name ?? '')} or as being another table. To choose the files that are read, set the option "entries".`,
    });
  }
  return main;
}

async function describeGroup(files: readonly PlainFile[], context: ReadContext): Promise<FileGroup> {
  const sizes = await Promise.all(files.map(async ({ path }) => (await stat(path)).size));
  return {
    names: files.map(({ name }) => name ?? ''),
    bytes: sizes.reduce((sum, size) => sum + size),
    outline: await outlineOf(files[sizes.indexOf(Math.max(...sizes))], context),
  };
}
