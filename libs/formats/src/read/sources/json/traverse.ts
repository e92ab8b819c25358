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

/** Goes through the object that comes next. `visit` must pass the member's value, which starts with `opening`. */
export async function eachMember(
  stream: JsonStream,
  visit: (name: string, opening: number, index: number) => Promise<void>,
): Promise<void> {
  const { scanner } = stream;
  await stream.once(() => stream.peek());
  let more = await stream.once(() => scanner.enter(CLOSE_OBJECT));
  for (let index = 0; more; index++) {
    const [key, opening] = await stream.once(() => [scanner.key(), stream.peek()] as const);
    await visit(decodeKey(key), opening, index);
    more = await stream.once(() => scanner.hasMore(CLOSE_OBJECT));
  }
}

/** Passes the value that comes next. If it is an array or an object, it may be of any size. */
export async function eachChild(
  stream: JsonStream,
  visit: (child: Child) => void = () => undefined,
): Promise<void> {
  const { scanner } = stream;
  const opening = await stream.once(() => stream.peek());
  if (opening !== OPEN_ARRAY && opening !== OPEN_OBJECT) {
    // Looking past it shows that a number is whole.
    await stream.once(() => [scanner.value(), stream.peek()]);
    return;
  }
  const close = opening === OPEN_ARRAY ? CLOSE_ARRAY : CLOSE_OBJECT;
  if (!(await stream.once(() => scanner.enter(close)))) return;
  await stream.repeat(() => {
    const key = opening === OPEN_OBJECT ? scanner.key() : '';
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
