import { AssayError, quote, suggest } from '#contract';
import { openText } from '../read/encoding/index.js';
import type { ReadLimits } from '../read/source.js';
import { unpack } from '../read/unpack/index.js';
import type { Session } from '../engine/session.js';

/** A JSON object of codes and labels, or an object of such objects. */
export type CodeBook = Record<string, unknown>;

const MOST_BYTES = 32 * 2 ** 20;
const LIMITS: ReadLimits = { unpackedBytes: MOST_BYTES, columns: Infinity, lineBytes: MOST_BYTES };

const isObject = (value: unknown): value is CodeBook =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** From the upload, not from the dataset, whose column names and types have been tidied. */
export async function readCodeBook(
  session: Session,
  ref: string,
  files: { name: string | null; path: string }[],
): Promise<CodeBook> {
  const refusal = new AssayError(
    'UNREADABLE_FILE',
    `The code book ${quote(ref)} must be one uploaded JSON object of up to 32 MB. For a table of codes, use a join step.`,
  );
  const [file, ...others] = await unpack(session, files, LIMITS, () => undefined);
  if (others.length > 0 || file.format !== 'TEXT') throw refusal;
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
    if ((text += chunk).length > MOST_BYTES) throw refusal;
  }
  try {
    // Python writes a missing label as a bare NaN.
    const book: unknown = JSON.parse(
      text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN/g, (token) => (token === 'NaN' ? 'null' : token)),
    );
    if (isObject(book)) return book;
  } catch (error) {
    refusal.cause = error;
  }
  throw refusal;
}

/** The codes and labels of one section, or of a book that has no sections. */
export function codesOf(book: CodeBook, section: string, isNamed: boolean): [code: string, label: string][] {
  const sections = Object.keys(book).filter((key) => isObject(book[key]));
  if ((isNamed || sections.length > 0) && !sections.includes(section)) {
    const mend =
      sections.length > 0
        ? `${suggest(section, sections)} Name it in \`section\`.`
        : 'It has none, so leave `section` out.';
    throw new AssayError('INVALID_PARAMETER', `the code book has no section ${quote(section)}. ${mend}`);
  }
  const codes = Object.entries(sections.length > 0 ? (book[section] as CodeBook) : book).filter(
    ([, label]) => label !== null,
  );
  return codes.map(([code, label]) => [code, typeof label === 'string' ? label : JSON.stringify(label)]);
}
