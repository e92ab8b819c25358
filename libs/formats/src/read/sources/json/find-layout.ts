import { readHead } from '../../encoding/index.js';
import type { FileContext } from '../../common/source.js';
import { countLaterLines, RowSample } from './sniff-json.js';
import { JsonStream } from './json-stream.js';
import type { JsonLayout } from './layout.js';
import { objectLayout } from './object-layout.js';
import { scanMembers } from './member-stats.js';
import { ParseError, parseErrorOf, OPEN_ARRAY, OPEN_OBJECT, Scanner } from './scanner.js';

const HEAD_BYTES = 2 ** 20;
const OBJECT_LINES: JsonLayout = { location: { in: 'SEQUENCE' }, rowKind: 'OBJECTS' };

export async function findJsonLayout(context: FileContext): Promise<JsonLayout> {
  const head = (await readHead(context, HEAD_BYTES)).text.trimStart();
  if (head.startsWith('[')) return arrayLayout(head);
  if (!head.startsWith('{')) return OBJECT_LINES;
  return JsonStream.use({ ...context, warn: () => undefined }, async (stream) => {
    try {
      const members = await scanMembers(context, stream);
      const isAlone = (await stream.once(() => stream.peek())) === -1;
      return isAlone ? objectLayout(context, members) : OBJECT_LINES;
    } catch (error) {
      if (error instanceof ParseError && hasLaterRecords(head)) return OBJECT_LINES;
      throw error;
    }
  });
}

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
