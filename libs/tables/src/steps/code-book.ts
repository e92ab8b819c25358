import { AssayError, quote, suggest } from '#contract';

/** A JSON object of codes and labels, or an object of such objects. */
export type CodeBook = Record<string, unknown>;

export const isCodeBook = (value: unknown): value is CodeBook =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The codes and labels of one section, or of a book that has no sections. */
export function codesOf(book: CodeBook, section: string, isNamed: boolean): [code: string, label: string][] {
  const sections = Object.keys(book).filter((key) => isCodeBook(book[key]));
  if ((isNamed || sections.length > 0) && !sections.includes(section)) {
    const advice =
      sections.length > 0
        ? `${suggest(section, sections)} Name it in \`section\`.`
        : 'It has none, so leave `section` out.';
    throw new AssayError('INVALID_PARAMETER', `the code book has no section ${quote(section)}. ${advice}`);
  }
  const codes = Object.entries(sections.length > 0 ? (book[section] as CodeBook) : book).filter(
    ([, label]) => label !== null,
  );
  return codes.map(([code, label]) => [code, typeof label === 'string' ? label : JSON.stringify(label)]);
}
