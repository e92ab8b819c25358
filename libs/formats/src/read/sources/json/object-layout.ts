import { quote, quoteAll, type Warning } from '#contract';
import { noRowsError } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import type { JsonLayout, ColumnSource } from './layout.js';
import type { MemberStats } from './member-stats.js';
import { ARRAY, BOOLEAN, FLOAT, INTEGER, OBJECT, STRING } from './scanner.js';

const COMMON_ROW_KEYS = /^(data|rows|records|results?|items|values?|features|entries)$/i;

/** Finds the table in a file that is a single object. */
export function objectLayout({ file }: FileContext, members: readonly MemberStats[]): JsonLayout {
  const layout = split(members) ?? equalArrays(members) ?? wrapper(members) ?? equalObjects(members);
  if (layout) return layout;
  const isEmptyArray = ({ container, length }: MemberStats): boolean => container === ARRAY && length === 0;
  if (
    members.every(isEmptyArray) ||
    members.some((member) => isEmptyArray(member) && COMMON_ROW_KEYS.test(member.name))
  )
    throw noRowsError(file);
  return { location: { in: 'ONE_OBJECT' }, rowKind: 'OBJECTS' };
}

/** `{"columns": [...], "index": [...], "data": [[...], ...]}`, as pandas writes it. */
function split(members: readonly MemberStats[]): JsonLayout | undefined {
  const columns = members.find(({ names }) => names);
  const data = members.find(({ name, rows }) => COMMON_ROW_KEYS.test(name) && rows?.rowKind === 'ARRAYS');
  if (!columns?.names || !data) return undefined;
  const index = members.find(
    ({ name, container, length }) => name === 'index' && container === ARRAY && length === data.length,
  );
  const withIndex = index && !index.isRangeIndex && data.childKinds === ARRAY;
  const used = [columns, data, withIndex || index?.isRangeIndex ? index : undefined];
  const warning = members.every((member) => used.includes(member))
    ? undefined
    : keyUsedWarning(data, members, used);
  if (!withIndex)
    return {
      location: { in: 'MEMBER', member: data.index },
      rowKind: 'ARRAYS',
      names: columns.names,
      warning,
    };
  const sources: ColumnSource[] = [
    { member: index.index, gives: 'VALUE' },
    { member: data.index, gives: 'VALUES' },
  ];
  return {
    location: { in: 'COLUMNS', sources },
    rowKind: 'ARRAYS',
    names: ['index', ...columns.names],
    warning,
  };
}

/** `{"a": [1, 2], "b": [3, 4]}`. */
function equalArrays(members: readonly MemberStats[]): JsonLayout | undefined {
  const isWrapper = members.length === 1 && wrapper(members);
  return haveSameShape(members, ARRAY) && !isWrapper ? byColumn(members, false) : undefined;
}

/** `{"data": [{...}, ...], "meta": ...}`. Among several arrays, only a common key name identifies the rows. */
function wrapper(members: readonly MemberStats[]): JsonLayout | undefined {
  const usual = members.filter(
    ({ name, rows }) => rows && rows.rowKind !== 'VALUES' && COMMON_ROW_KEYS.test(name),
  );
  const candidates = usual.length > 0 ? usual : members.filter(({ rows }) => rows?.rowKind === 'OBJECTS');
  const [member] = candidates;
  if (candidates.length !== 1 || !member.rows) return undefined;
  return {
    location: { in: 'MEMBER', member: member.index },
    ...member.rows,
    warning: keyUsedWarning(member, members, [member]),
  };
}

/** `{"a": {"0": 1, "1": 2}, "b": {"0": 3, "1": 4}}`, as pandas writes it, and not records under their ids. */
function equalObjects(members: readonly MemberStats[]): JsonLayout | undefined {
  if (!haveSameShape(members, OBJECT)) return undefined;
  const [{ isRangeIndex, hasNumberKeys }] = members;
  const couldBeColumns =
    members.length > 1 &&
    (hasNumberKeys || (members.every(hasOneType) && !members.every(({ name }) => /^\d+$/.test(name))));
  return isRangeIndex || couldBeColumns ? byColumn(members, !isRangeIndex) : undefined;
}

function haveSameShape(members: readonly MemberStats[], kind: number): boolean {
  const [first] = members;
  return (
    first?.length > 0 &&
    members.every(
      ({ container, length, keyHash }) =>
        container === kind && length === first.length && keyHash === first.keyHash,
    )
  );
}

const hasOneType = ({ childKinds }: MemberStats): boolean =>
  [BOOLEAN, INTEGER | FLOAT, STRING, ARRAY, OBJECT].filter((kinds) => childKinds & kinds).length <= 1;

function byColumn(members: readonly MemberStats[], withIndex: boolean): JsonLayout {
  const sources = members.map(({ index }): ColumnSource => ({ member: index, gives: 'VALUE' }));
  const names = members.map(({ name }) => name);
  if (!withIndex) return { location: { in: 'COLUMNS', sources }, rowKind: 'ARRAYS', names };
  return {
    location: { in: 'COLUMNS', sources: [{ member: 0, gives: 'KEY' }, ...sources] },
    rowKind: 'ARRAYS',
    names: ['index', ...names],
    warning: {
      code: 'JSON_LAYOUT_GUESSED',
      message:
        'The outer keys were read as columns, and the inner keys as rows, named in "index". If that is wrong, send an array of records.',
    },
  };
}

function keyUsedWarning(
  { name }: MemberStats,
  members: readonly MemberStats[],
  used: readonly (MemberStats | undefined)[],
): Warning {
  const others = members.filter((member) => !used.includes(member)).map((member) => member.name);
  const leftOut = others.length > 0 ? `, and ${quoteAll(others)} left out` : '';
  return { code: 'JSON_KEY_USED', message: `The rows were read from the key ${quote(name)}${leftOut}.` };
}
