import { rm } from 'node:fs/promises';
import { literal } from '#tables';
import type { FileContext } from '../../common/source.js';
import { followPaths, type Route } from './follow-paths.js';
import { JsonStream } from './json-stream.js';
import type { ColumnSource } from './layout.js';
import { ScratchFile, onOneLine, SEPARATOR } from './scratch-file.js';
import { type ChildVisitor, forEachChild } from './traverse.js';

/** Rewrites column-oriented JSON as one array for each row. DuckDB sorts, on disk if need be. */
export async function transpose(
  context: FileContext,
  sources: readonly ColumnSource[],
): Promise<{ path: string; encoding: string }> {
  const { session } = context;
  const { fragments, encoding } = await ScratchFile.write(session.newPath('txt'), (file) =>
    JsonStream.use(context, async (stream) => {
      const byPath = new Map<string, Route & { fills: number[] }>();
      sources.forEach(({ path }, at) => {
        const fills = [...(byPath.get(path.join())?.fills ?? []), at];
        const visit: ChildVisitor['visit'] = ({ key, index, text }) => {
          for (const column of fills)
            file.add(`${index}${SEPARATOR}${column}${SEPARATOR}${fragmentOf(sources, column, key, text)}`);
        };
        byPath.set(path.join(), { path, fills, read: () => forEachChild(stream, { visit }) });
      });
      await followPaths(stream, [...byPath.values()]);
      await stream.once(() => stream.peek());
      return { fragments: file, encoding: stream.encoding() };
    }),
  );
  const path = session.newPath('json');
  const relation = fragments.relation([
    ['row_index', 'BIGINT'],
    ['source_index', 'INTEGER'],
    ['fragment', 'VARCHAR'],
  ]);
  await session.run(`COPY (SELECT fragment FROM ${relation} ORDER BY row_index, source_index)
    TO ${literal(path)} (FORMAT csv, HEADER false, QUOTE '', ESCAPE '')`);
  await rm(fragments.path);
  return { path, encoding };
}

/** What one source adds to the text of a row's array. */
function fragmentOf(sources: readonly ColumnSource[], at: number, key: string, text: string): string {
  const { gives } = sources[at];
  const values = gives === 'KEY' ? key : onOneLine(gives === 'VALUE' ? text : text.slice(1, -1).trim());
  return `${at === 0 ? '[' : values && ','}${values}${at === sources.length - 1 ? ']' : ''}`;
}
