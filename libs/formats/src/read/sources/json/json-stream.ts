import { AssayError } from '#contract';
import { openText } from '../../encoding/index.js';
import { lineTooLongError, theFile } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import { ParseError, Scanner } from './scanner.js';

// An error this close to the end of the window may only be a keyword or an escape that is split between chunks.
const MAX_WORD_LENGTH = '-Infinity'.length;

/** A streaming scanner over a sliding window of a file. Only the value that is being scanned has to fit in memory. */
export class JsonStream {
  readonly scanner = new Scanner('');
  private isAtEof = false;
  private afterReturn = false;
  /** The line number at the offset `countedTo` of the window, and the offset at which that line starts. */
  private line = 1;
  private lineStart = 0;
  private countedTo = 0;
  /** Where the text ended, for a window that has since moved on to white space only. */
  private endOfText: string | undefined;

  private constructor(
    private readonly context: FileContext,
    private readonly chunks: AsyncIterator<string>,
    readonly encoding: () => string,
  ) {}

  static async use<T>(context: FileContext, work: (stream: JsonStream) => Promise<T>): Promise<T> {
    const { chunks, encoding } = await openText(context);
    const stream = new JsonStream(context, chunks[Symbol.asyncIterator](), encoding);
    try {
      return await work(stream);
    } catch (error) {
      throw error instanceof ParseError ? stream.unreadable(error) : error;
    } finally {
      await stream.chunks.return?.();
    }
  }

  /** Repeats a step while it returns true. A step that runs out of text is restarted with more. */
  async repeat(step: () => boolean): Promise<void> {
    for (;;) {
      let start = this.scanner.at;
      try {
        while (step()) start = this.scanner.at;
        return;
      } catch (error) {
        if (!(error instanceof ParseError && this.needsMore(error))) throw error;
        await this.loadFrom(start);
      }
    }
  }

  async once<T>(step: () => T): Promise<T> {
    let result: T | undefined;
    await this.repeat(() => {
      result = step();
      return false;
    });
    return result as T;
  }

  /** Like `Scanner.peek`, but -1 means the end of the file. Call it inside a step. */
  peek(): number {
    const next = this.scanner.peek();
    if (next === -1) this.requireEnd();
    return next;
  }

  /** Call it when a step reaches the end of the window. Unless the file ends there too, the step is restarted. */
  requireEnd(): void {
    if (!this.isAtEof) throw new ParseError(this.scanner.text.length, 'expected more');
  }

  needsMore({ at }: ParseError): boolean {
    return !this.isAtEof && at + MAX_WORD_LENGTH >= this.scanner.text.length;
  }

  /** Positions must be asked for in order. */
  lineAt(position: number): number {
    const passed = this.scanner.text.slice(this.countedTo, position);
    for (let at = passed.indexOf('\n'); at !== -1; at = passed.indexOf('\n', at + 1)) {
      this.line++;
      this.lineStart = this.countedTo + at + 1;
    }
    this.countedTo += passed.length;
    return this.line;
  }

  checkLength(start: number, end: number): void {
    const { file, limits } = this.context;
    if ((end - start) * 3 <= limits.lineBytes) return;
    if (Buffer.byteLength(this.scanner.text.slice(start, end)) > limits.lineBytes)
      throw lineTooLongError(file, this.lineAt(start), limits);
  }

  private async loadFrom(stepStart: number): Promise<void> {
    const { scanner } = this;
    scanner.at = stepStart;
    scanner.peek();
    const start = scanner.at;
    this.checkLength(start, Math.max(start, scanner.text.length - MAX_WORD_LENGTH));
    const end = start === scanner.text.length ? scanner.text.trimEnd().length : 0;
    if (end > 0) this.endOfText = this.describePosition(end);
    this.lineAt(start);
    const texts = [scanner.text.slice(start)];
    // The window at least doubles, so that a long value is scanned only a few times.
    for (let added = 0; added <= texts[0].length && !this.isAtEof;) {
      const chunk = await this.chunks.next();
      this.isAtEof = chunk.done === true;
      texts.push(chunk.done ? '\n' : this.normalizeLineEnds(chunk.value));
      added += texts[texts.length - 1].length;
    }
    [scanner.text, scanner.at] = [texts.join(''), 0];
    [this.lineStart, this.countedTo] = [this.lineStart - start, 0];
  }

  private normalizeLineEnds(chunk: string): string {
    const text = this.afterReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk;
    if (chunk) this.afterReturn = chunk.endsWith('\r');
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }

  private describePosition(at: number): string {
    return `line ${this.lineAt(at)}, character ${at - this.lineStart + 1}`;
  }

  private unreadable(error: ParseError): AssayError {
    const { text } = this.scanner;
    const isTruncated = this.isAtEof && text.slice(error.at).trim() === '';
    const at = isTruncated ? text.trimEnd().length : error.at;
    const position = (isTruncated && at === 0 && this.endOfText) || this.describePosition(at);
    const cause = isTruncated
      ? `ends at ${position}, before its JSON is complete. Send all of it.`
      : `is not valid JSON at ${position}: ${error.message}. Fix it there.`;
    return new AssayError('UNREADABLE_FILE', `${theFile(this.context.file)} ${cause}`);
  }
}
