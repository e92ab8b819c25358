import { readHead } from '../../encoding/index.js';
import type { FileContext } from '../../common/source.js';
import { countLaterLines, RowSample } from './sniff-json.js';
import { JsonStream } from './json-stream.js';
import type { JsonLayout } from './layout.js';
import { MAX_WRAPPER_ELEMENTS, Outliner } from './outline.js';
import { likeliestLayout } from './readings/likeliest-layout.js';
import { isTop, layoutAtPath } from './readings/record-path.js';
import { ParseError, parseErrorOf, OPEN_ARRAY, OPEN_OBJECT, Scanner } from './scanner.js';

const HEAD_BYTES = 2 ** 20;
const OBJECT_LINES: JsonLayout = { location: { in: 'SEQUENCE' }, rowKind: 'OBJECTS' };

export async function findJsonLayout(context: FileContext): Promise<JsonLayout> {
  const head = (await readHead(context, HEAD_BYTES)).text.trimStart();
  const { recordPath } = context.options;
  const isArray = head.startsWith('[');
  const isPathGiven = recordPath !== undefined && !isTop(recordPath);
  if (!isArray && !head.startsWith('{') && !isPathGiven) return OBJECT_LINES;
  const atTop = isArray ? arrayLayout(head) : OBJECT_LINES;
  return JsonStream.use({ ...context, warn: () => undefined }, async (stream) => {
    try {
      const root = await new Outliner(stream, context.limits.columns, recordPath).outline();
      const isSequence = isArray
        ? atTop.location.in === 'SEQUENCE' || (root.length <= MAX_WRAPPER_ELEMENTS && (await hasMore(stream)))
        : await hasMore(stream);
      if (recordPath === undefined) return likeliestLayout(context, { root, isSequence, atTop });
      if (!isPathGiven && (isArray || isSequence)) return atTop;
      return layoutAtPath(context, recordPath, { root, isSequence, atTop });
    } catch (error) {
      // Reading the rows sets a broken line aside, or else reports the error.
      if (error instanceof ParseError && !isPathGiven && (isArray || hasLaterRecords(head))) return atTop;
      throw error;
    }
  });
}

const hasMore = async (stream: JsonStream): Promise<boolean> =>
  (await stream.once(() => stream.peek())) !== -1;

/** Distinguishes JSON Lines with a broken first record from a broken document. */
function hasLaterRecords(head: string): boolean {
  const { objects, elements } = countLaterLines(head);
  return objects > elements || /[\r\n]\}\s*\{/.test(head);
}

function arrayLayout(head: string): JsonLayout {
  const scanner = new Scanner(head);
  const parseError = parseErrorOf(() => scanner.value());
  const { rowKind, startsWithHeader } = RowSample.ofArray(head);
  const oneArray: JsonLayout = { location: { in: 'ARRAY' }, rowKind, startsWithHeader };
  // The first line may be one of many: broken by itself, or complete and followed by more.
  const { objects, arrays, count } = countLaterLines(head);
  const isOneOfMany = parseError
    ? parseError.at <= head.search(/[\r\n]/) && Math.max(objects, arrays) > count / 2
    : [OPEN_ARRAY, OPEN_OBJECT].includes(scanner.peek());
  if (!isOneOfMany) return oneArray;
  if (objects > arrays) return OBJECT_LINES;
  if (rowKind === 'OBJECTS') return oneArray;
  return {
    location: { in: 'SEQUENCE' },
    rowKind: 'ARRAYS',
    startsWithHeader: RowSample.ofSequence(head).startsWithHeader,
  };
}
