import { isUtf8 } from 'node:buffer';
import type { FileContext } from '../common/source.js';
import { incompleteUtf8Bytes } from './decoders.js';
import { BLOCK_BYTES, readBytes } from '../common/read-bytes.js';
import { detectCharset } from './detect-charset.js';
import { inspectText } from './text-info.js';
import { TextReader } from './text-reader.js';

/** Looks at the first megabyte only: `utf-8` does not promise that every byte of the file is valid. */
export async function sniffEncoding(context: FileContext): Promise<{ encoding: string; bomBytes: number }> {
  const { encoding, basis, start, end } = await inspectText(context);
  if (basis !== 'ASSUMED') return { encoding, bomBytes: start };
  const head = await readBytes(context.file.path, 0, Math.min(end, BLOCK_BYTES));
  const length = head.length < end ? head.length - incompleteUtf8Bytes(head) : head.length;
  if (isUtf8(head.subarray(0, length))) return { encoding, bomBytes: 0 };
  return { encoding: (await detectCharset(context.file.path, 0, length)).encoding, bomBytes: 0 };
}

/** Decodes the whole file, with no character split between chunks. `encoding()` is final once all are consumed. */
export async function openText(
  context: FileContext,
): Promise<{ chunks: AsyncIterable<string>; encoding: () => string }> {
  const reader = new TextReader(context, await inspectText(context));
  return { chunks: reader.chunks(Infinity), encoding: () => reader.encoding };
}

/** The text of the first `bytes`, with no warnings. */
export async function readHead(
  context: FileContext,
  bytes: number,
): Promise<{ text: string; isWhole: boolean }> {
  const info = await inspectText(context);
  const reader = new TextReader({ ...context, warn: () => undefined }, info);
  let text = '';
  for await (const chunk of reader.chunks(bytes)) text += chunk;
  return { text, isWhole: info.end <= bytes };
}
