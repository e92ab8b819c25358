import type { Outline } from './outline.js';

/** Files of an archive that have the same columns. */
export interface FileGroup {
  names: string[];
  bytes: number;
  outline: Outline | undefined;
}

const MAX_NOTES_BYTES = 2 ** 19;
const DESCRIPTIVE_NAME =
  /dictionar|(?<![a-z])dict(?![a-z])|code[-_ ]?book|read[-_ ]?me|meta[-_ ]?data|descri|definition|glossar|legend|documentation|(?<![a-z])(schema|layout|variables|fields|columns|notes|about|info)(?![a-z])/i;

const sharedCount = (a: ReadonlySet<string>, b: ReadonlySet<string>): number =>
  [...a].filter((name) => b.has(name)).length;

const hasDescriptiveName = ({ names }: FileGroup): boolean =>
  names.every((name) => DESCRIPTIVE_NAME.test(name.slice(name.lastIndexOf('/') + 1)));

/**
 * The groups that are not part of the archive's main table: those that describe it, and those that have no column
 * in common with it.
 */
export function findSideTables(groups: readonly FileGroup[]): FileGroup[] {
  const isLikeData = (group: FileGroup): boolean =>
    groups.some((other) => other !== group && !hasDescriptiveName(other) && shareMostColumns(group, other));
  const isDescription = (group: FileGroup): boolean =>
    groups.some((other) => isDictionaryOf(group, other)) ||
    (!isLikeData(group) && groups.some((other) => describes(group, other)));
  const undescriptive = groups.filter((group) => !isDescription(group));
  const candidates = undescriptive.length > 0 ? undescriptive : groups;
  const main = withRelatives(largest(candidates), candidates);
  // A file that cannot be read is kept, so that its error is reported, unless its name explains it.
  return groups.filter((group) => !main.has(group) && (group.outline ?? hasDescriptiveName(group)));
}

function shareMostColumns({ outline: a }: FileGroup, { outline: b }: FileGroup): boolean {
  return a && b ? sharedCount(a.names, b.names) > Math.min(a.names.size, b.names.size) / 2 : false;
}

/** It lists little but the other's columns, and most of them. That outweighs common columns such as `name` and `type`. */
function isDictionaryOf({ outline: own }: FileGroup, { outline: data }: FileGroup): boolean {
  if (!own || !data || sharedCount(own.names, data.names) === own.names.size) return false;
  return own.columns.some(
    (values) => sharedCount(values, data.names) >= Math.max(2, 0.7 * Math.max(values.size, data.names.size)),
  );
}

/** Weaker signs that a file is a dictionary of another, or notes on it. */
function describes(group: FileGroup, data: FileGroup): boolean {
  if (group === data || !group.outline || !data.outline) return false;
  // A large table such as product_descriptions.csv is data, whatever it looks like.
  if (group.bytes > Math.max(data.bytes, MAX_NOTES_BYTES)) return false;
  if (shareMostColumns(group, data)) return false;
  const theirs = data.outline.names;
  const listsTheirColumns = (values: Set<string>): boolean =>
    sharedCount(values, theirs) >= Math.max(2, Math.min(values.size, theirs.size) / 2);
  if (group.outline.columns.some(listsTheirColumns)) return true;
  return hasDescriptiveName(group) && !hasDescriptiveName(data) && theirs.size > 1;
}

/** Prose reads as a single column, so any wider table comes first. */
function largest(groups: readonly FileGroup[]): FileGroup {
  const rank = ({ outline }: FileGroup): number => Math.min(2, outline?.columns.length ?? 0);
  return groups.reduce((best, group) =>
    (rank(group) - rank(best) || group.bytes - best.bytes) > 0 ? group : best,
  );
}

/** A group and all those that are linked to it by common columns. */
function withRelatives(first: FileGroup, groups: readonly FileGroup[]): Set<FileGroup> {
  const family = new Set([first]);
  for (const member of family)
    for (const group of groups) if (!family.has(group) && areRelated(member, group)) family.add(group);
  return family;
}

function areRelated({ outline: a }: FileGroup, { outline: b }: FileGroup): boolean {
  if (!a || !b) return false;
  // A file without a header may continue one that has it, as after `split`.
  if (!a.hasHeader || !b.hasHeader) return a.columns.length === b.columns.length;
  return sharedCount(a.names, b.names) > 0;
}
