import { AssayError, type ErrorCode } from '#contract';

const TOKEN = new RegExp(
  [
    String.raw`(?<quoted>[eE]'(?:[^'\\]+|\\[^]|'')*'?|'[^']*'?|"[^"]*"?)`,
    String.raw`(?<dollar>\$(?:[\p{L}_][\p{L}\d_]*)?\$)`,
    String.raw`(?<blank>--[^\n\r]*|[\u00a0\u2000-\u200f\u202f\u205f\u2060\u3000\ufeff])`,
    String.raw`(?<comment>/\*)`,
    String.raw`[\p{L}_][\p{L}\d_$]*`,
  ].join('|'),
  'gu',
);
const EXCERPT_RADIUS = 60;

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

/** SQL that a user wrote. `code` and `bare` have the same length and line breaks as the original. */
export class UserSql {
  /** Without comments or exotic spaces, so that it reads the same wherever it is put. */
  readonly code: string = '';
  /** Also without strings and quoted names. Only for hints: no safety check depends on it. */
  readonly bare: string = '';

  constructor(readonly text: string) {
    if (/[\0\p{Cs}]/u.test(text))
      throw new AssayError('INVALID_SQL', 'The SQL contains a NUL or a broken character. Use chr() for it.');
    let done = 0;
    TOKEN.lastIndex = 0;
    for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
      const { quoted, dollar, comment, blank: space } = match.groups ?? {};
      if (!(quoted ?? dollar ?? comment ?? space)) continue;
      let end = TOKEN.lastIndex;
      if (dollar) end = text.includes(dollar, end) ? text.indexOf(dollar, end) + dollar.length : text.length;
      if (comment) end = this.endOfComment(match.index);
      const [before, token] = [text.slice(done, match.index), text.slice(match.index, end)];
      this.code += before + ((quoted ?? dollar) ? token : blank(token));
      this.bare += before + ((quoted ?? dollar) ? token.replace(/[^\n]/g, "'") : blank(token));
      done = TOKEN.lastIndex = end;
    }
    this.code += text.slice(done);
    this.bare += text.slice(done);
  }

  /** An error that points at an offset in the text, as DuckDB's errors do. */
  error(code: ErrorCode, message: string, index?: number): AssayError {
    if (index === undefined) return new AssayError(code, message);
    const lines = this.text.slice(0, Math.max(0, index)).split('\n');
    const before = lines[lines.length - 1];
    const [after] = this.text.slice(Math.max(0, index)).split(/\r?\n/, 1);
    const head = before.length > EXCERPT_RADIUS ? `...${before.slice(-EXCERPT_RADIUS)}` : before;
    const tail = after.length > EXCERPT_RADIUS ? `${after.slice(0, EXCERPT_RADIUS)}...` : after;
    const opening = `LINE ${lines.length}: ${head}`.replaceAll('\t', ' ');
    return new AssayError(code, `${message}\n\n${opening}${tail}\n${' '.repeat([...opening].length)}^`);
  }

  private endOfComment(start: number): number {
    let depth = 0;
    const marks = /\/\*|\*\//g;
    marks.lastIndex = start;
    for (let mark = marks.exec(this.text); mark; mark = marks.exec(this.text)) {
      depth += mark[0] === '/*' ? 1 : -1;
      if (depth === 0) return marks.lastIndex;
    }
    throw this.error('INVALID_SQL', 'This comment is never closed. End it with */.', start);
  }
}
