import { rm } from 'node:fs/promises';
import { literal } from '#tables';
import type { FileContext } from '../../common/source.js';
import { JsonStream } from './json-stream.js';
import type { Strand } from './layout.js';
import { LineFile, onOneLine, SEPARATOR } from './scratch-file.js';
import { eachChild, eachMember } from './traverse.js';

/** Rewrites a file that goes column by column as one array for each row. DuckDB sorts, on disk if need be. */
export async function transpose(
  context: FileContext,
  strands: readonly Strand[],
): Promise<{ path: string; encoding: string }> {
  const { session } = context;
  const { pieces, encoding } = await LineFile.write(session.newPath('txt'), (file) =>
    JsonStream.use(context, async (stream) => {
      await eachMember(stream, (_name, _opening, index) => {
        const own = strands.flatMap(({ member, gives }, at) => (member === index ? [{ gives, at }] : []));
        let row = 0;
        return eachChild(stream, ({ key, text }) => {
          for (const { gives, at } of own) {
            const values =
              gives === 'KEY' ? key : onOneLine(gives === 'VALUE' ? text : text.slice(1, -1).trim());
            const piece = `${at === 0 ? '[' : values && ','}${values}${at === strands.length - 1 ? ']' : ''}`;
            file.add(`${row}${SEPARATOR}${at}${SEPARATOR}${piece}`);
          }
          row++;
        });
      });
      await stream.once(() => stream.peek());
      return { pieces: file, encoding: stream.encoding() };
    }),
  );
  const path = session.newPath('json');
  const relation = pieces.relation([
    ['row_index', 'BIGINT'],
    ['strand', 'INTEGER'],
    ['piece', 'VARCHAR'],
  ]);
  await session.run(`COPY (SELECT piece FROM ${relation} ORDER BY row_index, strand)
    TO ${literal(path)} (FORMAT csv, HEADER false, QUOTE '', ESCAPE '')`);
  await rm(pieces.path);
  return { path, encoding };
}
