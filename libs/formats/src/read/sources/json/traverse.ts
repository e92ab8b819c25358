import type { JsonStream } from './json-stream.js';
import { CLOSE_ARRAY, CLOSE_OBJECT, OPEN_ARRAY, OPEN_OBJECT } from './scanner.js';

/** An element of an array, or a member of an object. */
export interface Child {
  /** As written, in its quotes. Empty in an array. */
  key: string;
  index: number;
}

export interface ChildVisitor {
  /** For a child that was scanned whole, and so had to fit in memory. */
  visit?: (child: Child & { text: string; kind: number }) => void;
  /** Returns a function that consumes the child instead. It may be asked twice about one child. */
  descend?: (child: Child, firstChar: number) => (() => Promise<void>) | undefined;
  /** Stops after this many children, in the middle of the value. */
  limit?: number;
}

export const decodeKey = (key: string): string => JSON.parse(key) as string;
export const isOpening = (char: number): boolean => char === OPEN_ARRAY || char === OPEN_OBJECT;
const closingOf = (char: number): number => (char === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT);

/** Consumes the next value, and visits its children. An array or an object may be of any size. */
export async function forEachChild(
  stream: JsonStream,
  { visit, descend, limit = Infinity }: ChildVisitor,
): Promise<void> {
  const { scanner } = stream;
  const opening = await stream.once(() => stream.peek());
  if (!isOpening(opening)) return skipValue(stream);
  const close = closingOf(opening);
  let more = await stream.once(() => scanner.enter(close));
  let index = 0;
  let consume: (() => Promise<void>) | undefined;
  const step = (): boolean => {
    const key = opening === OPEN_OBJECT ? scanner.key() : '';
    const firstChar = stream.peek();
    consume = descend?.({ key, index }, firstChar);
    if (consume) return false;
    const start = scanner.at;
    const kind = scanner.value();
    const end = scanner.at;
    more = scanner.hasMore(close);
    stream.checkLength(start, end);
    visit?.({ key, index, text: scanner.text.slice(start, end), kind });
    return ++index < limit && more;
  };
  while (more && index < limit) {
    await stream.repeat(step);
    if (!consume) return;
    await consume();
    index++;
    more = await stream.once(() => scanner.hasMore(close));
  }
}

/** Checks and consumes the next value, token by token, so that no part of it has to fit in memory. */
export async function skipValue(stream: JsonStream): Promise<void> {
  const { scanner } = stream;
  const closings: number[] = [];
  let isAfterValue = false;
  await stream.repeat(() => {
    const close = closings.at(-1);
    if (isAfterValue && close !== undefined) {
      isAfterValue = !scanner.hasMore(close);
      if (isAfterValue) closings.pop();
      return closings.length > 0;
    }
    if (close === CLOSE_OBJECT) scanner.key();
    const next = stream.peek();
    if (isOpening(next)) {
      scanner.checkDepth(closings.length);
      isAfterValue = !scanner.enter(closingOf(next));
      if (!isAfterValue) closings.push(closingOf(next));
    } else {
      scanner.value();
      // Peeking past a number proves that it is not split between chunks.
      stream.peek();
      isAfterValue = true;
    }
    return closings.length > 0;
  });
}
