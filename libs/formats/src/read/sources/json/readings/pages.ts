import { isPagingName } from '../key-names.js';
import { EACH, type JsonLayout } from '../layout.js';
import type { Outline } from '../outline.js';
import { ARRAY, OBJECT } from '../scanner.js';
import { arrayRows } from './array-rows.js';
import { bestOf, candidatesIn } from './candidates.js';
import { emptyResultIn, isBeside } from './empty-result.js';
import { keyUsedWarning, leftOutBy } from './layout-warnings.js';
import { hasRecords, type JsonDocument, keyOverlap, MIN_CONVINCING_ROWS, type Reading } from './reading.js';

const MIN_PAGE_OVERLAP = 0.5;

export const hasPaging = ({ kind, children }: Outline): boolean =>
  kind === OBJECT && children.some((child) => isPagingName(child.name) || hasPaging(child));

/** The pages of an API response, in an array or one after another: each has paging members and its records. */
export function pagedLayout({ root, isSequence }: JsonDocument): JsonLayout | undefined {
  const isArray = root.kind === ARRAY;
  if (isArray && !isSequence && root.childKinds === ARRAY) return barePagesLayout(root);
  if (isArray ? root.length < 2 || root.childKinds !== OBJECT : !isSequence) return undefined;
  const page = isArray ? root.children[0] : root;
  const { readings, fieldCount } = candidatesIn(page);
  const best = recordsOf(page, readings);
  if (!hasPaging(page) || fieldCount > 0 || best?.form !== 'ELEMENTS') return undefined;
  const steps = best.node.lineage.slice(page.depth);
  const isPage = ({ children }: Outline): boolean => children.some(({ name }) => name === steps[0].name);
  if (best.layout.rowKind !== 'OBJECTS' || steps.some(({ parent }) => parent?.kind !== OBJECT))
    return undefined;
  if (isArray && !isPage(root.children[1])) return undefined;
  const names = steps.map(({ name }) => name);
  const [{ code, message }] = keyUsedWarning(best, leftOutBy(best, page), page);
  return {
    location: { in: 'PATH', path: isArray ? [EACH, ...names] : names, rows: 'ELEMENTS', isSequence },
    rowKind: 'OBJECTS',
    warnings: [
      {
        code,
        message: `${message} That was done in each page. For a row for each page, set recordPath to "$".`,
      },
    ],
  };
}

/** A first page may have errors and no records. The later pages have theirs in the list that is empty here. */
function recordsOf(page: Outline, readings: readonly Reading[]): Reading | undefined {
  const [best, empty] = [bestOf(readings), emptyResultIn(page)];
  if (!best || !empty || !isBeside(empty, best)) return best;
  const reading = arrayRows(empty);
  return (
    bestOf(readings.filter((other) => !isBeside(empty, other))) ??
    (empty.kind === ARRAY ? { ...reading, layout: { ...reading.layout, rowKind: 'OBJECTS' } } : undefined)
  );
}

/** `[[{...}, ...], [{...}, ...]]`, unless the inner lists are short and equally long, as the cells of rows are. */
function barePagesLayout({ children }: Outline): JsonLayout | undefined {
  const [first] = children;
  const pages = children.filter(({ length }) => length > 0);
  if (children.length < 2 || !pages.every(hasRecords)) return undefined;
  if (first.length < MIN_CONVINCING_ROWS && pages.every(({ length }) => length === first.length))
    return undefined;
  if (keyOverlap(pages.flatMap((page) => page.children)) < MIN_PAGE_OVERLAP) return undefined;
  const message = 'The lists of records were joined. For a row for each list, set recordPath to "$".';
  return {
    location: { in: 'PATH', path: [EACH], rows: 'ELEMENTS' },
    rowKind: 'OBJECTS',
    warnings: [{ code: 'JSON_LAYOUT_GUESSED', message }],
  };
}
