import type { FileContext } from '../../common/source.js';
import type { JsonStream } from './json-stream.js';
import type { Layout } from './layout.js';
import { eachChild, eachMember } from './traverse.js';
import type { RowWriter } from './row-writer.js';
import { CLOSE_ARRAY, Fault, faultOf, OPEN_ARRAY, OPEN_OBJECT, Scanner } from './scanner.js';

const OPENING = { OBJECTS: OPEN_OBJECT, ARRAYS: OPEN_ARRAY, VALUES: undefined };
// What may follow a record: the line's end, or another record.
const AFTER_RECORD = /[ \t]*,?[ \t]*/y;
// A record that is printed over many lines: its first, the indented ones, and its closing bracket.
const INDENTED_LINES = /(?<=[{[,][ \t]*)(?:\n[ \t][^\n]*)+(?:\n[}\]],?)?/y;

/** Hands a file's rows to a writer, and sets aside those that are malformed. */
export class Records {
  /** The first row as written, if it was taken for names. */
  header: string | undefined;
  private count = 0;
  private readonly scanner: Scanner;
  private readonly opening: number | undefined;

  constructor(
    private readonly context: FileContext,
    private readonly stream: JsonStream,
    private readonly layout: Layout,
    private readonly writer: RowWriter,
  ) {
    this.scanner = stream.scanner;
    this.opening = OPENING[layout.rowKind];
  }

  async read(): Promise<void> {
    const { stream, scanner } = this;
    const { place } = this.layout;
    if (place.in === 'MEMBER') {
      await eachMember(stream, (_name, _opening, index) =>
        index === place.member ? this.array() : eachChild(stream),
      );
    } else if (place.in === 'ARRAY') {
      // Pages of an answer are often saved one after another.
      while ((await stream.once(() => stream.peek())) === OPEN_ARRAY) await this.array();
    } else await stream.repeat(() => this.nextInSequence());
    if ((await stream.once(() => stream.peek())) !== -1) throw new Fault(scanner.at, 'expected nothing more');
  }

  private async array(): Promise<void> {
    const { stream, scanner } = this;
    if (!(await stream.once(() => scanner.enter(CLOSE_ARRAY)))) return;
    await stream.repeat(() => {
      const isRow = this.isRow(scanner.peek());
      const start = scanner.at;
      if (isRow) this.writer.scan(scanner);
      else scanner.value();
      const end = scanner.at;
      const more = scanner.hasMore(CLOSE_ARRAY);
      if (isRow) this.accept(start, end);
      else this.reject(start, end, this.notARow);
      return more;
    });
  }

  private nextInSequence(): boolean {
    const { stream, scanner } = this;
    const next = stream.peek();
    if (next === -1) return false;
    const start = scanner.at;
    let end = start;
    const fault = this.isRow(next)
      ? faultOf(() => {
          this.writer.scan(scanner);
          end = scanner.at;
          this.passRecordEnd(scanner);
        })
      : new Fault(start, 'expected a record');
    if (!fault) this.accept(start, end);
    else if (stream.needsMore(fault)) throw fault;
    else this.rejectLines(start);
    return true;
  }

  private passRecordEnd(scanner: Scanner): void {
    if (scanner.text[scanner.at] === '\n') return;
    AFTER_RECORD.lastIndex = scanner.at;
    AFTER_RECORD.test(scanner.text);
    scanner.at = AFTER_RECORD.lastIndex;
    if (scanner.text[scanner.at] !== '\n' && scanner.text.charCodeAt(scanner.at) !== this.opening)
      throw new Fault(scanner.at, 'expected the end of the line');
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

  /** From the record alone, since the scan may have run on into the next. */
  private reasonFor(record: string): string {
    const scanner = new Scanner(record);
    const fault = faultOf(() => {
      scanner.value();
      if (scanner.peek() !== -1) throw new Fault(scanner.at, 'expected the end of the line');
    });
    if (!fault) return this.notARow;
    return fault.at === record.length
      ? 'It ends before its JSON is complete.'
      : `It is not valid JSON at character ${fault.at + 1}: ${fault.message}.`;
  }

  private isRow(opening: number): boolean {
    return this.opening === undefined || opening === this.opening;
  }

  private get notARow(): string {
    return `It is not a JSON ${this.layout.rowKind === 'ARRAYS' ? 'array' : 'object'}.`;
  }

  private accept(start: number, end: number): void {
    const { stream, scanner, layout } = this;
    stream.checkLength(start, end);
    this.count++;
    if (layout.startsWithHeader && this.header === undefined) this.header = scanner.text.slice(start, end);
    else this.writer.commit(scanner, layout.place.in === 'SEQUENCE' ? stream.lineAt(start) : this.count);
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
