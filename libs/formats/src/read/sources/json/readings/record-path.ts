import { AssayError, quote, suggest } from '#contract';
import { theFile } from '../../../common/errors.js';
import type { FileContext } from '../../../common/source.js';
import { EACH, type JsonLayout, type Path, type PathStep } from '../layout.js';
import type { Outline } from '../outline.js';
import { ARRAY, OBJECT } from '../scanner.js';
import { candidatesIn } from './candidates.js';
import { chooseAt, SUFFIXES } from './choose-at-path.js';
import { keyUsedWarning, leftOutBy } from './layout-warnings.js';
import type { JsonDocument, Reading } from './reading.js';

interface Match {
  /** The first value that the path leads to. */
  node: Outline;
  path: Path;
  /** Whether the path has `*` for the keys of an object. */
  hasKeys: boolean;
}

export const isTop = (recordPath: string): boolean => recordPath === '$';

/** The layout that the `recordPath` option asks for. */
export function layoutAtPath({ file }: FileContext, recordPath: string, document: JsonDocument): JsonLayout {
  const { root, isSequence } = document;
  const refusal = (problem: string): AssayError =>
    new AssayError('INVALID_PARAMETER', `recordPath: ${theFile(file).replace('T', 't')} ${problem}`);
  const [match, form] = resolve(root, recordPath);
  if (!match) throw refusal(`has nothing at ${quote(recordPath)}. ${suggest(recordPath, tablePaths(root))}`);
  const { node, path, hasKeys } = match;
  const isRepeated = isSequence || path.includes(EACH);
  const reading = chooseAt(node, form ?? (isRepeated && node.kind === OBJECT ? 'RECORD' : undefined));
  if (!reading)
    throw refusal(`has no such table at ${quote(recordPath)}. ${suggest(recordPath, tablePaths(root))}`);
  const { layout } = reading;
  if (!isRepeated) {
    const leftOut = leftOutBy(reading, node);
    return { ...layout, warnings: leftOut.length > 0 ? keyUsedWarning(reading, leftOut) : [] };
  }
  if (layout.location.in === 'COLUMNS')
    throw refusal(`has columns in several places at ${quote(recordPath)}. Give the path of one.`);
  const { rows = 'ITSELF', path: own = [] } = layout.location.in === 'PATH' ? layout.location : {};
  return {
    ...layout,
    location: { in: 'PATH', path: [...path, ...own.slice(node.depth)], rows, isSequence },
    hasKeyColumn: hasKeys || layout.hasKeyColumn,
  };
}

function tablePaths(root: Outline): string[] {
  return [...new Set([...candidatesIn(root).readings.map(({ node }) => node.path), '$'])];
}

/** A key may itself have dots or brackets in it, so the text is matched against the keys that there are. */
function resolve(root: Outline, recordPath: string): [Match | undefined, Reading['form']?] {
  const dotted = recordPath.replace(/\[(\d+|\*)\]/g, '.$1');
  for (const spelling of [recordPath, dotted]) {
    for (const text of [`.${spelling}`, spelling.replace(/^\$/, '')]) {
      for (const [form, suffix] of Object.entries(SUFFIXES) as [Reading['form'], string][]) {
        const match = text.endsWith(suffix) ? matchPath(root, text.slice(0, -suffix.length)) : undefined;
        if (match?.node.kind === OBJECT || (match && form === 'KEYED')) return [match, form];
      }
      const match = matchPath(root, text);
      if (match) return [match];
    }
  }
  return [undefined];
}

/** `rest` is empty, or starts with a dot. A name after an array applies to each of its elements. */
function matchPath(node: Outline, rest: string): Match | undefined {
  if (rest === '') return { node, path: [], hasKeys: false };
  const after = (name: string): string | undefined =>
    `${rest}.`.startsWith(`.${name}.`) ? rest.slice(name.length + 1) : undefined;
  const first = (restOf: (child: Outline) => string | undefined, each?: PathStep): Match | undefined => {
    for (const child of node.children) {
      const remaining = restOf(child);
      const match = remaining === undefined ? undefined : matchPath(child, remaining);
      if (!match) continue;
      const step = each ?? (node.kind === ARRAY ? child.index : child.name);
      const hasKeys = match.hasKeys || (each !== undefined && node.kind === OBJECT);
      return { node: match.node, path: [step, ...match.path], hasKeys };
    }
    return undefined;
  };
  return (
    first(({ name }) => after(name)) ??
    first(() => after('*') ?? (node.kind === ARRAY ? rest : undefined), EACH)
  );
}
