/** Kinds of value, as bit flags. Null and NaN are 0. */
export const BOOLEAN = 1;
export const INTEGER = 2;
export const FLOAT = 4;
/** Set with INTEGER or FLOAT when a double would change the number. */
export const PAST_DOUBLE = 8;
/** Set with INTEGER when it needs more than 64 bits. */
export const PAST_64_BITS = 16;
export const STRING = 32;
export const ARRAY = 64;
export const OBJECT = 128;
/** Set with FLOAT when it has more digits than a double needs, or digits that no double has. */
export const LONG_FRACTION = 256;
/** Set with LONG_FRACTION in the second case. */
export const ROUNDED = 512;

const code = (character: string): number => character.charCodeAt(0);
export const [QUOTE, COMMA, OPEN_OBJECT, CLOSE_OBJECT, OPEN_ARRAY, CLOSE_ARRAY] = [...'",{}[]'].map(code);

const MAX_DEPTH = 500;
const SAFE_DIGITS = 15;
const MAX_DOUBLE_DIGITS = 17;
// Printing a double is slow, and a file of doubles has millions with 16 or 17 digits. Amounts are always checked.
const MAX_DOUBLE_CHECKS = 10_000;
const MIN_AMOUNT_DIGITS = 11;
const KEYWORDS = [
  ['null', 0],
  ['true', BOOLEAN],
  ['false', BOOLEAN],
  ['NaN', 0],
  ['Infinity', FLOAT],
  ['-Infinity', FLOAT],
] as const;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** A JSON syntax error, at an offset in the scanner's text. */
export class ParseError extends Error {
  constructor(
    readonly at: number,
    problem: string,
  ) {
    // A file may have millions, and a stack trace would be most of their cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(problem);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Finds where values start and end, and of what kind they are. It decodes none, so no digit is lost. */
export class Scanner {
  at = 0;
  /** The kinds of the elements of the last array consumed. */
  elementKinds = 0;
  /** Set on consuming a bare NaN or a \uD800 to \uDFFF escape. The caller clears them. */
  sawNaN = false;
  sawSurrogate = false;
  private doubleChecks = 0;

  constructor(public text: string) {}

  /** Skips white space, and returns the next character's code, or -1 at the end. */
  peek(): number {
    const { text } = this;
    for (let at = this.at; at < text.length; at++) {
      const next = text.charCodeAt(at);
      if (next === 0x20 || next === 0x0a || next === 0x09 || next === 0x0d) continue;
      this.at = at;
      return next;
    }
    this.at = text.length;
    return -1;
  }

  /** Consumes an opening bracket, and returns whether anything is inside. */
  enter(close: number): boolean {
    this.at++;
    const next = this.peek();
    if (next === -1) throw new ParseError(this.at, 'expected a value');
    if (next === close) this.at++;
    return next !== close;
  }

  /** Consumes the comma or bracket after a member or an element, and returns whether another follows. */
  hasMore(close: number): boolean {
    const next = this.peek();
    if (next !== COMMA && next !== close)
      throw new ParseError(this.at, `expected "," or "${String.fromCharCode(close)}"`);
    this.at++;
    return next === COMMA;
  }

  /** Consumes a key and its colon. Returns the key as written, in its quotes. */
  key(): string {
    if (this.peek() !== QUOTE) throw new ParseError(this.at, 'expected a key in double quotes');
    const start = this.at;
    this.string();
    const key = this.text.slice(start, this.at);
    this.colon();
    return key;
  }

  colon(): void {
    if (this.peek() !== 0x3a) throw new ParseError(this.at, 'expected ":"');
    this.at++;
  }

  /** Consumes a value, and returns its kind. */
  value(depth: number = 0): number {
    const next = this.peek();
    if (next === QUOTE) return this.string();
    if (next !== OPEN_OBJECT && next !== OPEN_ARRAY) return this.number();
    this.checkDepth(depth);
    if (next === OPEN_OBJECT) {
      for (let more = this.enter(CLOSE_OBJECT); more; more = this.hasMore(CLOSE_OBJECT)) {
        this.key();
        this.value(depth + 1);
      }
      return OBJECT;
    }
    let kinds = 0;
    for (let more = this.enter(CLOSE_ARRAY); more; more = this.hasMore(CLOSE_ARRAY))
      kinds |= this.value(depth + 1);
    this.elementKinds = kinds;
    return ARRAY;
  }

  checkDepth(depth: number): void {
    if (depth === MAX_DEPTH) throw new ParseError(this.at, `values are nested more than ${MAX_DEPTH} deep`);
  }

  private string(): number {
    const { text } = this;
    for (let at = this.at + 1; at < text.length; at++) {
      const next = text.charCodeAt(at);
      if (next === 0x22) {
        this.at = at + 1;
        return STRING;
      }
      if (next === 0x5c) at = this.escapeEnd(at) - 1;
      else if (next < 0x20)
        throw new ParseError(
          at,
          next === 0x0a ? 'a string is not closed' : 'a string has an unescaped tab or control character',
        );
    }
    throw new ParseError(text.length, 'a string is not closed');
  }

  private escapeEnd(at: number): number {
    ESCAPE.lastIndex = at;
    if (!ESCAPE.test(this.text)) throw new ParseError(at, 'a backslash starts no valid escape');
    if (ESCAPE.lastIndex === at + 6 && 'dD'.includes(this.text[at + 2])) this.sawSurrogate = true;
    return ESCAPE.lastIndex;
  }

  private number(): number {
    const { text, at: start } = this;
    const first = this.codeAt(start) === 0x2d ? start + 1 : start;
    let at = this.digitsEnd(first);
    if (at === first) return this.keyword();
    if (at > first + 1 && text.charCodeAt(first) === 0x30)
      throw new ParseError(first, 'a number starts with 0');
    const integerEnd = at;
    if (this.codeAt(at) === 0x2e) at = this.requiredDigitsEnd(at + 1);
    const fractionEnd = at;
    const hasExponent = (this.codeAt(at) | 0x20) === 0x65;
    if (hasExponent) at = this.requiredDigitsEnd('+-'.includes(text[at + 1]) ? at + 2 : at + 1);
    this.at = at;
    if (at === integerEnd)
      return at - first <= SAFE_DIGITS ? INTEGER : longIntegerKind(text.slice(start, at));
    if (hasExponent && !Number.isFinite(Number(text.slice(start, at)))) return FLOAT | PAST_DOUBLE;
    return fractionEnd - first <= SAFE_DIGITS + 1
      ? FLOAT
      : this.longFractionKind(first, integerEnd, fractionEnd);
  }

  private longFractionKind(first: number, point: number, end: number): number {
    const { text } = this;
    const needsCheck = point - first >= MIN_AMOUNT_DIGITS || this.doubleChecks < MAX_DOUBLE_CHECKS;
    if (!needsCheck && end - first <= MAX_DOUBLE_DIGITS + 1) return FLOAT;
    const isInsignificant = (at: number): boolean => at === point || text.charCodeAt(at) === 0x30;
    let from = first;
    let to = end;
    while (from < to && isInsignificant(from)) from++;
    while (from < to && isInsignificant(to - 1)) to--;
    const digits = to - from - (from < point && point < to ? 1 : 0);
    if (digits <= SAFE_DIGITS) return FLOAT;
    const isOverLong = digits > MAX_DOUBLE_DIGITS;
    if (!isOverLong && !needsCheck) return FLOAT;
    this.doubleChecks++;
    if (!isPrintedDouble(text.slice(first, this.at), text.slice(from, to).replace('.', '')))
      return FLOAT | LONG_FRACTION | ROUNDED;
    return isOverLong ? FLOAT | LONG_FRACTION : FLOAT;
  }

  private keyword(): number {
    for (const [keyword, kind] of KEYWORDS) {
      if (!this.text.startsWith(keyword, this.at)) continue;
      if (keyword === 'NaN') this.sawNaN = true;
      this.at += keyword.length;
      return kind;
    }
    throw new ParseError(this.at, 'expected a value');
  }

  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : -1;
  }

  private digitsEnd(start: number): number {
    let at = start;
    for (let next = this.codeAt(at); next >= 0x30 && next <= 0x39;) next = this.codeAt(++at);
    return at;
  }

  private requiredDigitsEnd(start: number): number {
    const end = this.digitsEnd(start);
    if (end === start) throw new ParseError(start, 'expected a digit');
    return end;
  }
}

function longIntegerKind(numeral: string): number {
  const fits = numeral.length <= 20 && BigInt.asIntN(64, BigInt(numeral)) === BigInt(numeral);
  return INTEGER | (fits ? 0 : PAST_64_BITS) | (String(Number(numeral)) === numeral ? 0 : PAST_DOUBLE);
}

/** Whether the nearest double has these significant digits, printed at its shortest or to this length. */
function isPrintedDouble(numeral: string, digits: string): boolean {
  const double = Number(numeral);
  const digitsOf = (printed: string): string => printed.replace(/\.|e.*/g, '');
  return (
    digitsOf(double.toExponential()) === digits ||
    digitsOf(double.toExponential(Math.min(digits.length - 1, 100))) === digits
  );
}

/** Runs `scan`, and returns the syntax error that it throws, if any. */
export function parseErrorOf(scan: () => unknown): ParseError | undefined {
  try {
    scan();
    return undefined;
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}
