import { isAscii, isUtf8 } from 'node:buffer';
import { AssayError, quote, quoteAll } from '#contract';
import { theFile } from '../common/errors.js';
import type { FileContext } from '../common/source.js';
import {
  type Decoded,
  type Decoder,
  decoderFor,
  decodeUtf8,
  holdingBack,
  loadWestern,
  unfinishedUtf8,
  westernDecoder,
} from './decoders.js';
import { readBlocks } from '../common/read-bytes.js';
import { surveyEncoding } from './detect-charset.js';
import { lineAt, type TextLayout } from './text-info.js';

const WESTERN = 'windows-1252';
const SHOWN_AROUND_FAULT = 20;

/** One pass over a file. Its encoding stays open for as long as the bytes are ASCII, which all pages share. */
export class TextReader {
  encoding: string;
  private decoder: Decoder | undefined;
  private isOpen: boolean;
  private hasWarned = false;
  private readonly whole = holdingBack(unfinishedUtf8);

  constructor(
    private readonly context: FileContext,
    private readonly layout: TextLayout,
  ) {
    this.encoding = layout.encoding;
    this.isOpen = layout.basis === 'ASSUMED';
  }

  async *chunks(upTo: number): AsyncGenerator<string> {
    const { start, end, basis, encoding } = this.layout;
    if (basis === 'OPTION' || encoding !== 'utf-8') this.decoder = await decoderFor(encoding);
    let position = start;
    for await (const block of readBlocks(this.context.file.path, start, Math.min(end, upTo))) {
      const { text, faultAt } = await this.decode(block, position);
      if (faultAt !== undefined && !this.hasWarned) await this.report(position, text, faultAt);
      position += block.length;
      if (text) yield text;
    }
  }

  private async decode(block: Buffer, position: number): Promise<Decoded> {
    const isLast = position + block.length >= this.layout.end;
    if (this.decoder && !this.mixes()) return this.decoder(block, isLast);
    const bytes = this.whole(block, isLast);
    if (this.decoder) return this.decoder(bytes, isLast);
    if (isAscii(bytes)) return { text: bytes.toString('latin1') };
    if (isUtf8(bytes)) {
      this.isOpen = false;
      return { text: bytes.toString() };
    }
    if (this.isOpen) await this.settle(Math.max(this.layout.start, position - 3));
    if (this.encoding === 'utf-8') return decodeUtf8(bytes, await loadWestern());
    this.decoder = this.mixes() ? westernDecoder(await loadWestern()) : await decoderFor(this.encoding);
    if (this.mixes()) return this.decoder(bytes, isLast);
    return this.decoder(Buffer.concat([bytes, this.whole(Buffer.alloc(0), true)]), isLast);
  }

  /** Files joined from UTF-8 and Western parts are common, and each part can be told. */
  private mixes(): boolean {
    return this.layout.basis !== 'OPTION' && (this.encoding === 'utf-8' || this.encoding === WESTERN);
  }

  private async settle(from: number): Promise<void> {
    const { encoding, examples } = await surveyEncoding(this.context.file.path, from, this.layout.end);
    this.isOpen = false;
    this.encoding = encoding;
    if (encoding === 'utf-8') return;
    this.context.warn({
      code: 'ENCODING_GUESSED',
      message: `The text is not UTF-8, and was read as ${encoding}, which gives ${quoteAll(examples)}. If that looks wrong, set the option "encoding".`,
    });
  }

  private async report(position: number, text: string, faultAt: number): Promise<void> {
    const { file } = this.context;
    const line = await lineAt(file.path, this.layout, position, text.slice(0, faultAt));
    if (this.layout.basis === 'OPTION') {
      throw new AssayError(
        'UNREADABLE_FILE',
        `${theFile(file)} has bytes in line ${line} that are not ${this.encoding}. Change the option "encoding", or leave it out.`,
      );
    }
    this.hasWarned = true;
    const before =
      /[^\r\n]*$/.exec(text.slice(Math.max(0, faultAt - SHOWN_AROUND_FAULT), faultAt))?.[0] ?? '';
    const example = quote(before + text.slice(faultAt, faultAt + SHOWN_AROUND_FAULT).split(/[\r\n]/)[0]);
    const [code, treatment] = this.mixes()
      ? ['ENCODING_MIXED', `read as ${this.encoding === WESTERN ? 'utf-8' : WESTERN}`]
      : ['ENCODING_DAMAGED', 'replaced by U+FFFD'];
    this.context.warn({
      code,
      message: `The text is ${this.encoding}, but some bytes are not, first in line ${line}. They were ${treatment}, which gives ${example}. If that looks wrong, mend the file or set the option "encoding".`,
    });
  }
}
