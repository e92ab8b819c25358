import { rm } from 'node:fs/promises';
import { literal } from '#tables';
import type { FileContext } from '../../common/source.js';
import { JsonStream } from './json-stream.js';
import type { ColumnSource } from './layout.js';
import { ScratchFile, onOneLine, SEPARATOR } from './scratch-file.js';
import { forEachChild, forEachMember } from './traverse.js';

/** Rewrites column-oriented JSON as one array for each row. DuckDB sorts, on disk if need be. */
export async function transpose(
  context: FileContext,
  sources: readonly ColumnSource[],
): Promise<{ path: string; encoding: string }> {
  const { session } = context;
  const { fragments, encoding } = await ScratchFile.write(session.newPath('txt'), (file) =>
    JsonStream.use(context, async (stream) => {
      await forEachMember(stream, (_name, _firstChar, index) => {
        const own = sources.flatMap(({ member, gives }, at) => (member === index ? [{ gives, at }] : []));
        let row = 0;
        return forEachChild(stream, ({ key, text }) => {
          for (const { gives, at } of own) {
            const values =
              gives === 'KEY' ? key : onOneLine(gives === 'VALUE' ? text : text.slice(1, -1).trim());
            const fragment = `${at === 0 ? '[' : values && ','}${values}${at === sources.length - 1 ? ']' : ''}`;
            file.add(`${row}${SEPARATOR}${at}${SEPARATOR}${fragment}`);
          }
          row++;
        });
      });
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
