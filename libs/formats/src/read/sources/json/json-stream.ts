import { AssayError } from '#contract';
import { openText } from '../../encoding/index.js';
import { lineTooLongError, theFile } from '../../common/errors.js';
import type { FileContext } from '../../common/source.js';
import { Fault, Scanner } from './scanner.js';

// A fault this near the end of what is loaded may be only a word or an escape that is cut in two.
const MAX_WORD_LENGTH = '-Infinity'.length;

/** A scanner over a window of a file. Only the piece that is being scanned has to fit in memory. */
export class JsonStream {
  readonly scanner = new Scanner('');
  private isLoaded = false;
  private afterReturn = false;
  /** The line that the window has at `countedTo`, and where it starts. */
  private line = 1;
  private lineStart = 0;
  private countedTo = 0;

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
      throw error instanceof Fault ? stream.unreadable(error) : error;
    } finally {
      await stream.chunks.return?.();
    }
  }

  /** Repeats a step while it answers true. A step that runs out of text is begun again with more. */
  async repeat(step: () => boolean): Promise<void> {
    for (;;) {
      let start = this.scanner.at;
      try {
        while (step()) start = this.scanner.at;
        return;
      } catch (error) {
        if (!(error instanceof Fault && this.needsMore(error))) throw error;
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

  /** As the scanner's, but -1 is the end of the file. For use in a step. */
  peek(): number {
    const next = this.scanner.peek();
    if (next === -1) this.requireEnd();
    return next;
  }

  /** For a step that has come to the end of the window. */
  requireEnd(): void {
    if (!this.isLoaded) throw new Fault(this.scanner.text.length, 'expected more');
  }

  needsMore({ at }: Fault): boolean {
    return !this.isLoaded && at + MAX_WORD_LENGTH >= this.scanner.text.length;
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
    this.lineAt(start);
    const pieces = [scanner.text.slice(start)];
    // At least doubling, so that a long value is scanned only a few times.
    for (let added = 0; added <= pieces[0].length && !this.isLoaded;) {
      const chunk = await this.chunks.next();
      this.isLoaded = chunk.done === true;
      pieces.push(chunk.done ? '\n' : this.withPlainLineEnds(chunk.value));
      added += pieces[pieces.length - 1].length;
    }
    [scanner.text, scanner.at] = [pieces.join(''), 0];
    [this.lineStart, this.countedTo] = [this.lineStart - start, 0];
  }

  private withPlainLineEnds(chunk: string): string {
    const text = this.afterReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk;
    if (chunk) this.afterReturn = chunk.endsWith('\r');
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }

  private unreadable(fault: Fault): AssayError {
    const { text } = this.scanner;
    const isCutShort = this.isLoaded && text.slice(fault.at).trim() === '';
    const at = isCutShort ? text.trimEnd().length : fault.at;
    const place = `line ${this.lineAt(at)}, character ${at - this.lineStart + 1}`;
    const cause = isCutShort
      ? `ends at ${place}, before its JSON is complete. Send all of it.`
      : `is not valid JSON at ${place}: ${fault.message}. Mend it there.`;
    return new AssayError('UNREADABLE_FILE', `${theFile(this.context.file)} ${cause}`);
  }
}
