import { stat } from 'node:fs/promises';
import { AssayError } from '#contract';
import { theFile } from '../common/errors.js';
import type { FileContext } from '../common/source.js';
import { decoderFor } from './decoders.js';
import { canonicalEncoding } from './encoding-names.js';
import { detectBom, unitBytes, detectWideEncodingWithoutBom } from './detect-unicode.js';
import { readBlocks, readBytes } from '../common/read-bytes.js';

/** What is known of a text file before it is decoded. */
export interface TextInfo {
  encoding: string;
  /** Where the encoding came from. ASSUMED: UTF-8, until an invalid byte is found. */
  basis: 'OPTION' | 'CONTENT' | 'ASSUMED';
  /** The byte range of the text, without the byte-order mark and any trailing Ctrl-Z. */
  start: number;
  end: number;
}

const HEAD_BYTES = 65_536;
const CTRL_Z = 0x1a;

export async function inspectText({ file, options }: FileContext): Promise<TextInfo> {
  const head = await readBytes(file.path, 0, HEAD_BYTES);
  const bom = detectBom(head);
  const detected = bom?.encoding ?? detectWideEncodingWithoutBom(head);
  let encoding = detected ?? 'utf-8';
  let basis: TextInfo['basis'] = detected ? 'CONTENT' : 'ASSUMED';
  if (options.encoding !== undefined) {
    basis = 'OPTION';
    encoding = await canonicalEncoding(options.encoding);
    if (/^utf-(16|32)$/.test(encoding))
      encoding = detected?.startsWith(encoding) ? detected : `${encoding}le`;
    // Some programs put a UTF-8 byte-order mark before text in any code page. The other marks are reliable.
    if (bom && bom.encoding !== encoding && unitBytes(bom.encoding) * unitBytes(encoding) > 1) {
      throw new AssayError(
        'UNREADABLE_FILE',
        `${theFile(file)} is not ${encoding}: line 1 begins with the byte-order mark of ${bom.encoding}. Change the option "encoding", or leave it out.`,
      );
    }
  }
  const start = bom?.bomBytes ?? 0;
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

/** The line number after the bytes before `position` and then `text`. It is counted only when a message needs it. */
export async function lineAt(path: string, info: TextInfo, position: number, text: string): Promise<number> {
  const decode = unitBytes(info.encoding) > 1 ? await decoderFor(info.encoding) : undefined;
  let [line, followsReturn] = [1, false];
  const count = (part: string): void => {
    const ends = /\r\n?|\n/g;
    if (followsReturn && part.startsWith('\n')) ends.lastIndex = 1;
    while (ends.test(part)) line++;
    followsReturn = part.endsWith('\r');
  };
  for await (const block of readBlocks(path, info.start, position)) {
    count(decode ? decode(block, false).text : block.toString('latin1'));
  }
  count(text);
  return line;
}
