import { AssayError, quote } from '#contract';
import { type CodeBook, isCodeBook, type Session } from '#tables';
import { openText } from './encoding/index.js';
import type { ReadLimits } from './common/source.js';
import { unpack } from './unpack/index.js';

const MAX_BYTES = 32 * 2 ** 20;
const LIMITS: ReadLimits = { unpackedBytes: MAX_BYTES, columns: Infinity, lineBytes: MAX_BYTES };

/** Reads the uploaded file, not its dataset, whose column names and types have been normalized. */
export async function readCodeBook(
  session: Session,
  ref: string,
  files: { name: string | null; path: string }[],
): Promise<CodeBook> {
  const unreadable = new AssayError(
    'UNREADABLE_FILE',
    `The code book ${quote(ref)} must be one uploaded JSON object of up to 32 MB. For a table of codes, use a join step.`,
  );
  const [file, ...others] = await unpack(session, files, LIMITS, () => undefined);
  if (others.length > 0 || file.format !== 'TEXT') throw unreadable;
  let text = '';
  const context = {
    session,
    file,
    options: {},
    limits: LIMITS,
    reject: (): void => undefined,
    warn: (): void => undefined,
  };
  for await (const chunk of (await openText(context)).chunks) {
    if ((text += chunk).length > MAX_BYTES) throw unreadable;
  }
  try {
    // Python writes a missing label as a bare NaN.
    const book: unknown = JSON.parse(
      text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN/g, (token) => (token === 'NaN' ? 'null' : token)),
    );
    if (isCodeBook(book)) return book;
  } catch (error) {
    unreadable.cause = error;
  }
  throw unreadable;
}
