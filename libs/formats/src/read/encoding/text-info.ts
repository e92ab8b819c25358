import { stat } from 'node:fs/promises';
import { AssayError } from '#contract';
import { theFile } from '../common/errors.js';
import type { FileContext } from '../common/source.js';
import { decoderFor } from './decoders.js';
import { canonicalEncoding } from './encoding-names.js';
import { byteOrderMark, unitBytes, unmarkedWideEncoding } from './detect-unicode.js';
import { readBlocks, readBytes } from '../common/read-bytes.js';

/** What is known of a text file before it is decoded. */
export interface TextLayout {
  encoding: string;
  /** ASSUMED: UTF-8 until a byte says otherwise. */
  basis: 'OPTION' | 'CONTENT' | 'ASSUMED';
  /** The text's bytes, without byte-order mark and closing Ctrl-Z. */
  start: number;
  end: number;
}

const HEAD_BYTES = 65_536;
const CTRL_Z = 0x1a;

export async function findLayout({ file, options }: FileContext): Promise<TextLayout> {
  const head = await readBytes(file.path, 0, HEAD_BYTES);
  const mark = byteOrderMark(head);
  const told = mark?.encoding ?? unmarkedWideEncoding(head);
  let encoding = told ?? 'utf-8';
  let basis: TextLayout['basis'] = told ? 'CONTENT' : 'ASSUMED';
  if (options.encoding !== undefined) {
    basis = 'OPTION';
    encoding = await canonicalEncoding(options.encoding);
    if (/^utf-(16|32)$/.test(encoding)) encoding = told?.startsWith(encoding) ? told : `${encoding}le`;
    // Some programs put UTF-8's mark before text in any code page. The other marks do not lie.
    if (mark && mark.encoding !== encoding && unitBytes(mark.encoding) * unitBytes(encoding) > 1) {
      throw new AssayError(
        'UNREADABLE_FILE',
        `${theFile(file)} is not ${encoding}: line 1 begins with the byte-order mark of ${mark.encoding}. Change the option "encoding", or leave it out.`,
      );
    }
  }
  const start = mark?.bomBytes ?? 0;
  return { encoding, basis, start, end: await endOfText(file.path, start, encoding) };
}

async function endOfText(path: string, start: number, encoding: string): Promise<number> {
  const { size } = await stat(path);
  const from = Math.max(start, size - 1024);
  const tail = await readBytes(path, from, size - from);
  const width = unitBytes(encoding);
  const unit = Buffer.alloc(width);
  unit[encoding.endsWith('be') ? width - 1 : 0] = CTRL_Z;
  let end = tail.length;
  // DOS adds a single byte, whatever the encoding.
  if ((size - start) % width === 1 && tail[end - 1] === CTRL_Z) end--;
  while (end >= width && tail.subarray(end - width, end).equals(unit)) end -= width;
  return from + end;
}

/** The line reached after the bytes before `position` and then `text`. Counted only when a message needs it. */
export async function lineAt(
  path: string,
  layout: TextLayout,
  position: number,
  text: string,
): Promise<number> {
  const decode = unitBytes(layout.encoding) > 1 ? await decoderFor(layout.encoding) : undefined;
  let [line, followsReturn] = [1, false];
  const count = (part: string): void => {
    const ends = /\r\n?|\n/g;
    if (followsReturn && part.startsWith('\n')) ends.lastIndex = 1;
    while (ends.test(part)) line++;
    followsReturn = part.endsWith('\r');
  };
  for await (const block of readBlocks(path, layout.start, position)) {
    count(decode ? decode(block, false).text : block.toString('latin1'));
  }
  count(text);
  return line;
}
