import { quote } from '#contract';
import type { FileContext } from '../../common/source.js';
import { followPaths } from './follow-paths.js';
import type { JsonStream } from './json-stream.js';
import type { JsonLayout, PathLocation, PathStep } from './layout.js';
import type { RowWriter } from './row-writer.js';
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  ParseError,
  parseErrorOf,
  OPEN_ARRAY,
  OPEN_OBJECT,
  Scanner,
} from './scanner.js';

const FIRST_CHAR = { OBJECTS: OPEN_OBJECT, ARRAYS: OPEN_ARRAY, VALUES: undefined };
// What may follow a record: the line's end, or another record.
const AFTER_RECORD = /[ \t]*,?[ \t]*/y;
// The rest of a pretty-printed record: the indented lines, and its closing bracket.
const INDENTED_LINES = /(?<=[{[,][ \t]*)(?:\n[ \t][^\n]*)+(?:\n[}\]],?)?/y;

/** Passes a file's rows to a writer, and rejects the malformed ones. */
export class RecordReader {
  /** The first row as written, if it was taken for names. */
  header: string | undefined;
  private count = 0;
  private readonly scanner: Scanner;
  private readonly firstChar: number | undefined;

  constructor(
    private readonly context: FileContext,
    private readonly stream: JsonStream,
    private readonly layout: JsonLayout,
    private readonly writer: RowWriter,
  ) {
    this.scanner = stream.scanner;
    this.firstChar = FIRST_CHAR[layout.rowKind];
  }

  async read(): Promise<void> {
    const { stream, scanner } = this;
    const { location } = this.layout;
    if (location.in === 'PATH') await this.follow(location);
    else if (location.in === 'ARRAY') {
      // The pages of an API response are often saved one after another.
      while ((await stream.once(() => stream.peek())) === OPEN_ARRAY) await this.children(CLOSE_ARRAY);
    } else await stream.repeat(() => this.nextInSequence());
    if ((await stream.once(() => stream.peek())) !== -1)
      throw new ParseError(scanner.at, 'expected nothing more');
  }

  private async follow(location: PathLocation): Promise<void> {
    const { stream } = this;
    const route = { path: location.path, read: (key: string): Promise<void> => this.value(location, key) };
    const onDeadEnd = (step: PathStep): void => {
      const reason = typeof step === 'symbol' ? 'It has no records.' : `It has no ${quote(String(step))}.`;
      this.reject(this.scanner.at, this.scanner.at, reason);
    };
    do await followPaths(stream, [route], onDeadEnd);
    while (location.isSequence && (await stream.once(() => stream.peek())) !== -1);
  }

  /** Reads a value at the end of the path. */
  private async value({ rows, skipped }: PathLocation, key: string): Promise<void> {
    const { stream, scanner } = this;
    const next = await stream.once(() => stream.peek());
    if (rows === 'ELEMENTS' && next === OPEN_ARRAY) return this.children(CLOSE_ARRAY, key);
    if (rows === 'MEMBERS' && next === OPEN_OBJECT) return this.children(CLOSE_OBJECT, key, skipped);
    await stream.once(() => {
      const isRow = rows === 'ITSELF' && this.isRow(next);
      const start = scanner.at;
      if (isRow) this.writer.scan(scanner);
      else scanner.value();
      const end = scanner.at;
      stream.peek();
      if (isRow) this.accept(start, end, key);
      else if (rows === 'ITSELF') this.reject(start, end, this.notARow);
      else if (!scanner.text.startsWith('null', start)) this.reject(start, end, 'It has no records.');
    });
  }

  private async children(close: number, outerKey?: string, skipped?: ReadonlySet<number>): Promise<void> {
    const { stream, scanner } = this;
    if (!(await stream.once(() => scanner.enter(close)))) return;
    let index = 0;
    await stream.repeat(() => {
      const key = close === CLOSE_OBJECT ? scanner.key() : outerKey;
      const isSkipped = skipped?.has(index) ?? false;
      const isRow = this.isRow(scanner.peek()) && !isSkipped;
      const start = scanner.at;
      if (isRow) this.writer.scan(scanner);
      else scanner.value();
      const end = scanner.at;
      const more = scanner.hasMore(close);
      index++;
      if (isRow) this.accept(start, end, key);
      else if (!isSkipped) this.reject(start, end, this.notARow);
      return more;
    });
  }

  private nextInSequence(): boolean {
    const { stream, scanner } = this;
    const next = stream.peek();
    if (next === -1) return false;
    const start = scanner.at;
    let end = start;
    const parseError = this.isRow(next)
      ? parseErrorOf(() => {
          this.writer.scan(scanner);
          end = scanner.at;
          this.skipRecordEnd(scanner);
        })
      : new ParseError(start, 'expected a record');
    if (!parseError) this.accept(start, end);
    else if (stream.needsMore(parseError)) throw parseError;
    else this.rejectLines(start);
    return true;
  }

  private skipRecordEnd(scanner: Scanner): void {
    if (scanner.text[scanner.at] === '\n') return;
    AFTER_RECORD.lastIndex = scanner.at;
    AFTER_RECORD.test(scanner.text);
    scanner.at = AFTER_RECORD.lastIndex;
    if (scanner.text[scanner.at] !== '\n' && scanner.text.charCodeAt(scanner.at) !== this.firstChar)
      throw new ParseError(scanner.at, 'expected the end of the line');
  }

  private rejectLines(start: number): void {
    const { text } = this.scanner;
    const lineEnd = text.indexOf('\n', start);
    let end = lineEnd === -1 ? text.length : lineEnd;
    INDENTED_LINES.lastIndex = end;
    if (INDENTED_LINES.test(text)) end = INDENTED_LINES.lastIndex;
    if (end + 2 >= text.length) this.stream.requireEnd();
    this.reject(start, end, this.reasonFor(text.slice(start, end)));
    this.scanner.at = end;
  }

  /** Parses the record alone, since the first scan may have run on into the next record. */
  private reasonFor(record: string): string {
    const scanner = new Scanner(record);
    const parseError = parseErrorOf(() => {
      scanner.value();
      if (scanner.peek() !== -1) throw new ParseError(scanner.at, 'expected the end of the line');
    });
    if (!parseError) return this.notARow;
    return parseError.at === record.length
      ? 'It ends before its JSON is complete.'
      : `It is not valid JSON at character ${parseError.at + 1}: ${parseError.message}.`;
  }

  private isRow(firstChar: number): boolean {
    return this.firstChar === undefined || firstChar === this.firstChar;
  }

  private get notARow(): string {
    return `It is not a JSON ${this.layout.rowKind === 'ARRAYS' ? 'array' : 'object'}.`;
  }

  private accept(start: number, end: number, key?: string): void {
    const { stream, scanner, layout } = this;
    stream.checkLength(start, end);
    this.count++;
    if (layout.startsWithHeader && this.header === undefined) this.header = scanner.text.slice(start, end);
    else
      this.writer.commit(scanner, layout.location.in === 'SEQUENCE' ? stream.lineAt(start) : this.count, key);
  }

  private reject(start: number, end: number, reason: string): void {
    this.stream.checkLength(start, end);
    this.count++;
    this.context.reject({
      line: this.stream.lineAt(start),
      reason,
      text: this.scanner.text.slice(start, end),
    });
  }
}
