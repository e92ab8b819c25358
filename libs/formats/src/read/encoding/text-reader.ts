import { isAscii, isUtf8 } from 'node:buffer';
import { AssayError, quote, quoteAll } from '#contract';
import { theFile } from '../common/errors.js';
import type { FileContext } from '../common/source.js';
import {
  type Decoded,
  type Decoder,
  decoderFor,
  decodeUtf8,
  bufferIncomplete,
  loadWindows1252,
  incompleteUtf8Bytes,
  mixedWindows1252Decoder,
} from './decoders.js';
import { readBlocks } from '../common/read-bytes.js';
import { detectCharset } from './detect-charset.js';
import { lineAt, type TextInfo } from './text-info.js';

const WINDOWS_1252 = 'windows-1252';
const CONTEXT_CHARACTERS = 20;

/** Decodes a file in one pass. The encoding stays undecided while the bytes are ASCII, which all code pages share. */
export class TextReader {
  encoding: string;
  private decoder: Decoder | undefined;
  private isUndecided: boolean;
  private hasWarned = false;
  private readonly takeComplete = bufferIncomplete(incompleteUtf8Bytes);

  constructor(
    private readonly context: FileContext,
    private readonly info: TextInfo,
  ) {
    this.encoding = info.encoding;
    this.isUndecided = info.basis === 'ASSUMED';
  }

  async *chunks(upTo: number): AsyncGenerator<string> {
    const { start, end, basis, encoding } = this.info;
    if (basis === 'OPTION' || encoding !== 'utf-8') this.decoder = await decoderFor(encoding);
    let position = start;
    for await (const block of readBlocks(this.context.file.path, start, Math.min(end, upTo))) {
      const { text, errorAt } = await this.decode(block, position);
      if (errorAt !== undefined && !this.hasWarned) await this.reportInvalidBytes(position, text, errorAt);
      position += block.length;
      if (text) yield text;
    }
  }

  private async decode(block: Buffer, position: number): Promise<Decoded> {
    const isLast = position + block.length >= this.info.end;
    if (this.decoder && !this.allowsMixed()) return this.decoder(block, isLast);
    const bytes = this.takeComplete(block, isLast);
    if (this.decoder) return this.decoder(bytes, isLast);
    if (isAscii(bytes)) return { text: bytes.toString('latin1') };
    if (isUtf8(bytes)) {
      this.isUndecided = false;
      return { text: bytes.toString() };
    }
    if (this.isUndecided) await this.detectEncoding(Math.max(this.info.start, position - 3));
    if (this.encoding === 'utf-8') return decodeUtf8(bytes, await loadWindows1252());
    this.decoder = this.allowsMixed()
      ? mixedWindows1252Decoder(await loadWindows1252())
      : await decoderFor(this.encoding);
    if (this.allowsMixed()) return this.decoder(bytes, isLast);
    return this.decoder(Buffer.concat([bytes, this.takeComplete(Buffer.alloc(0), true)]), isLast);
  }

  /** Files concatenated from UTF-8 and windows-1252 parts are common, and the parts can be told apart. */
  private allowsMixed(): boolean {
    return this.info.basis !== 'OPTION' && (this.encoding === 'utf-8' || this.encoding === WINDOWS_1252);
  }

  private async detectEncoding(from: number): Promise<void> {
    const { encoding, examples } = await detectCharset(this.context.file.path, from, this.info.end);
    this.isUndecided = false;
    this.encoding = encoding;
    if (encoding === 'utf-8') return;
    this.context.warn({
      code: 'ENCODING_GUESSED',
      message: `The text is not UTF-8, and was read as ${encoding}, which gives ${quoteAll(examples)}. If that looks wrong, set the option "encoding".`,
    });
  }

  private async reportInvalidBytes(position: number, text: string, errorAt: number): Promise<void> {
    const { file } = this.context;
    const line = await lineAt(file.path, this.info, position, text.slice(0, errorAt));
    if (this.info.basis === 'OPTION') {
      throw new AssayError(
        'UNREADABLE_FILE',
        `${theFile(file)} has bytes in line ${line} that are not ${this.encoding}. Change the option "encoding", or leave it out.`,
      );
    }
    this.hasWarned = true;
    const before =
      /[^\r\n]*$/.exec(text.slice(Math.max(0, errorAt - CONTEXT_CHARACTERS), errorAt))?.[0] ?? '';
    const example = quote(before + text.slice(errorAt, errorAt + CONTEXT_CHARACTERS).split(/[\r\n]/)[0]);
    const [code, treatment] = this.allowsMixed()
      ? ['ENCODING_MIXED', `read as ${this.encoding === WINDOWS_1252 ? 'utf-8' : WINDOWS_1252}`]
      : ['ENCODING_DAMAGED', 'replaced by U+FFFD'];
    this.context.warn({
      code,
      message: `The text is ${this.encoding}, but some bytes are not, first in line ${line}. They were ${treatment}, which gives ${example}. If that looks wrong, fix the file or set the option "encoding".`,
    });
  }
}
