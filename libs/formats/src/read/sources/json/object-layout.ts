import { quote, quoteAll, type Warning } from '#contract';
import { noRowsError } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import type { Layout, Strand } from './layout.js';
import type { Member } from './member-stats.js';
import { ARRAY, BOOLEAN, FLOAT, INTEGER, OBJECT, STRING } from './scanner.js';

const USUAL_KEYS = /^(data|rows|records|results?|items|values?|features|entries)$/i;

/** How a file that is one object holds a table. */
export function objectLayout({ file }: FileContext, members: readonly Member[]): Layout {
  const layout = split(members) ?? equalArrays(members) ?? wrapper(members) ?? equalObjects(members);
  if (layout) return layout;
  const isEmptyArray = ({ container, length }: Member): boolean => container === ARRAY && length === 0;
  if (
    members.every(isEmptyArray) ||
    members.some((member) => isEmptyArray(member) && USUAL_KEYS.test(member.name))
  )
    throw noRowsError(file);
  return { place: { in: 'ONE_OBJECT' }, rowKind: 'OBJECTS' };
}

/** `{"columns": [...], "index": [...], "data": [[...], ...]}`, as pandas writes it. */
function split(members: readonly Member[]): Layout | undefined {
  const columns = members.find(({ names }) => names);
  const data = members.find(({ name, rows }) => USUAL_KEYS.test(name) && rows?.rowKind === 'ARRAYS');
  if (!columns?.names || !data) return undefined;
  const index = members.find(
    ({ name, container, length }) => name === 'index' && container === ARRAY && length === data.length,
  );
  const withIndex = index && !index.countsRows && data.childKinds === ARRAY;
  const used = [columns, data, withIndex || index?.countsRows ? index : undefined];
  const warning = members.every((member) => used.includes(member)) ? undefined : keyUsed(data, members, used);
  if (!withIndex)
    return { place: { in: 'MEMBER', member: data.index }, rowKind: 'ARRAYS', names: columns.names, warning };
  const strands: Strand[] = [
    { member: index.index, gives: 'VALUE' },
    { member: data.index, gives: 'VALUES' },
  ];
  return {
    place: { in: 'STRANDS', strands },
    rowKind: 'ARRAYS',
    names: ['index', ...columns.names],
    warning,
  };
}

/** `{"a": [1, 2], "b": [3, 4]}`. */
function equalArrays(members: readonly Member[]): Layout | undefined {
  const isWrapper = members.length === 1 && wrapper(members);
  return allAlike(members, ARRAY) && !isWrapper ? byColumn(members, false) : undefined;
}

/** `{"data": [{...}, ...], "meta": ...}`. Of several arrays, only a usual key tells which is meant. */
function wrapper(members: readonly Member[]): Layout | undefined {
  const usual = members.filter(
    ({ name, rows }) => rows && rows.rowKind !== 'VALUES' && USUAL_KEYS.test(name),
  );
  const candidates = usual.length > 0 ? usual : members.filter(({ rows }) => rows?.rowKind === 'OBJECTS');
  const [member] = candidates;
  if (candidates.length !== 1 || !member.rows) return undefined;
  return {
    place: { in: 'MEMBER', member: member.index },
    ...member.rows,
    warning: keyUsed(member, members, [member]),
  };
}

/** `{"a": {"0": 1, "1": 2}, "b": {"0": 3, "1": 4}}`, as pandas writes it, and not records under their ids. */
function equalObjects(members: readonly Member[]): Layout | undefined {
  if (!allAlike(members, OBJECT)) return undefined;
  const [{ countsRows, hasNumberKeys }] = members;
  const couldBeColumns =
    members.length > 1 &&
    (hasNumberKeys || (members.every(isOfOneType) && !members.every(({ name }) => /^\d+$/.test(name))));
  return countsRows || couldBeColumns ? byColumn(members, !countsRows) : undefined;
}

function allAlike(members: readonly Member[], kind: number): boolean {
  const [first] = members;
  return (
    first?.length > 0 &&
    members.every(
      ({ container, length, keyHash }) =>
        container === kind && length === first.length && keyHash === first.keyHash,
    )
  );
}

const isOfOneType = ({ childKinds }: Member): boolean =>
  [BOOLEAN, INTEGER | FLOAT, STRING, ARRAY, OBJECT].filter((kinds) => childKinds & kinds).length <= 1;

function byColumn(members: readonly Member[], withIndex: boolean): Layout {
  const strands = members.map(({ index }): Strand => ({ member: index, gives: 'VALUE' }));
  const names = members.map(({ name }) => name);
  if (!withIndex) return { place: { in: 'STRANDS', strands }, rowKind: 'ARRAYS', names };
  return {
    place: { in: 'STRANDS', strands: [{ member: 0, gives: 'KEY' }, ...strands] },
    rowKind: 'ARRAYS',
    names: ['index', ...names],
    warning: {
      code: 'JSON_LAYOUT_GUESSED',
      message:
        'The outer keys were read as columns, and the inner keys as rows, named in "index". If that is wrong, send an array of records.',
    },
  };
}

function keyUsed(
  { name }: Member,
  members: readonly Member[],
  used: readonly (Member | undefined)[],
): Warning {
  const others = members.filter((member) => !used.includes(member)).map((member) => member.name);
  const leftOut = others.length > 0 ? `, and ${quoteAll(others)} left out` : '';
  return { code: 'JSON_KEY_USED', message: `The rows were read from the key ${quote(name)}${leftOut}.` };
}
