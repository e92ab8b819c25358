import type { JsonStream } from './json-stream.js';
import { CLOSE_ARRAY, CLOSE_OBJECT, OPEN_ARRAY, OPEN_OBJECT } from './scanner.js';

/** An element of an array, or a member of an object. */
export interface Child {
  /** As written, in its quotes. Empty in an array. */
  key: string;
  text: string;
  kind: number;
}

export const decodeKey = (key: string): string => JSON.parse(key) as string;

/** Iterates over the next object. `visit` must consume the member's value, whose first character is `firstChar`. */
export async function forEachMember(
  stream: JsonStream,
  visit: (name: string, firstChar: number, index: number) => Promise<void>,
): Promise<void> {
  const { scanner } = stream;
  await stream.once(() => stream.peek());
  let more = await stream.once(() => scanner.enter(CLOSE_OBJECT));
  for (let index = 0; more; index++) {
    const [key, firstChar] = await stream.once(() => [scanner.key(), stream.peek()] as const);
    await visit(decodeKey(key), firstChar, index);
    more = await stream.once(() => scanner.hasMore(CLOSE_OBJECT));
  }
}

/** Consumes the next value, and visits its children. An array or an object may be of any size. */
export async function forEachChild(
  stream: JsonStream,
  visit: (child: Child) => void = () => undefined,
): Promise<void> {
  const { scanner } = stream;
  const firstChar = await stream.once(() => stream.peek());
  if (firstChar !== OPEN_ARRAY && firstChar !== OPEN_OBJECT) {
    // Peeking past a number proves that it is not split between chunks.
    await stream.once(() => [scanner.value(), stream.peek()]);
    return;
  }
  const close = firstChar === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT;
  if (!(await stream.once(() => scanner.enter(close)))) return;
  await stream.repeat(() => {
    const key = firstChar === OPEN_OBJECT ? scanner.key() : '';
    scanner.peek();
    const start = scanner.at;
    const kind = scanner.value();
    const end = scanner.at;
    const more = scanner.hasMore(close);
    stream.checkLength(start, end);
    visit({ key, text: scanner.text.slice(start, end), kind });
    return more;
  });
}
