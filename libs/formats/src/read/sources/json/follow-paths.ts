import type { JsonStream } from './json-stream.js';
import { EACH, type Path, type PathStep } from './layout.js';
import { decodeKey, forEachChild, isOpening, skipValue } from './traverse.js';

export interface Route {
  path: Path;
  /** Consumes a value at the end of the path. `key` is that of the last member that EACH led through. */
  read: (key: string) => Promise<void>;
}

/** Consumes the next value, and reads what the routes lead to. `onDeadEnd` gets each step that finds nothing. */
export function followPaths(
  stream: JsonStream,
  routes: readonly Route[],
  onDeadEnd: (step: PathStep) => void = () => undefined,
): Promise<void> {
  async function follow(live: readonly Route[], depth: number, outerKey: string): Promise<void> {
    if (live[0].path.length === depth) return live[0].read(outerKey);
    const byStep = new Map<PathStep, Route[]>();
    for (const route of live)
      byStep.set(route.path[depth], [...(byStep.get(route.path[depth]) ?? []), route]);
    const each = byStep.get(EACH);
    let isFound = each !== undefined && isOpening(await stream.once(() => stream.peek()));
    await forEachChild(stream, {
      descend: ({ key, index }, firstChar) => {
        const next = each ?? byStep.get(index) ?? (key ? byStep.get(decodeKey(key)) : undefined);
        if (!next) return isOpening(firstChar) ? (): Promise<void> => skipValue(stream) : undefined;
        isFound = true;
        return () => follow(next, depth + 1, (each && key) || outerKey);
      },
    });
    if (!isFound) onDeadEnd(live[0].path[depth]);
  }
  return follow(routes, 0, '');
}
