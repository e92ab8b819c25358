import { isAscii, isUtf8 } from 'node:buffer';
import { loadIconv } from './encoding-names.js';
import { unitBytes } from './detect-unicode.js';

export interface Decoded {
  text: string;
  /** The index in `text` of the first bytes that are invalid in the encoding. */
  errorAt?: number;
}

/** A streaming decoder: it buffers a character that is split between two calls. `isLast` flushes it. */
export type Decoder = (bytes: Buffer, isLast: boolean) => Decoded;

const EMPTY = Buffer.alloc(0);
const LONE_SURROGATE = /\p{Surrogate}/gu;
/** One well-formed UTF-8 character of several bytes, in bytes read as Latin-1. */
const UTF8_SEQUENCE =
  '[\\xc2-\\xdf][\\x80-\\xbf]|(?:\\xe0[\\xa0-\\xbf]|\\xed[\\x80-\\x9f]|[\\xe1-\\xec\\xee\\xef][\\x80-\\xbf])[\\x80-\\xbf]|(?:\\xf0[\\x90-\\xbf]|\\xf4[\\x80-\\x8f]|[\\xf1-\\xf3][\\x80-\\xbf])[\\x80-\\xbf]{2}';

/** Runs of bytes, read as Latin-1, that are valid UTF-8 and do not occur by chance in windows-1252 text. */
export const UNAMBIGUOUS_UTF8 = new RegExp(
  `(?<![\\x80-\\xff])(?:(?:${UTF8_SEQUENCE}){2,1000}|(?=[\\xc2-\\xc5\\xe2\\xef\\xf0])(?:${UTF8_SEQUENCE}))(?![\\x80-\\xff])`,
  'g',
);

const utf8Of = (latin1: string): string => Buffer.from(latin1, 'latin1').toString();

/**
 * Makes a function that returns the bytes up to the last complete character, and buffers the rest for its
 * next call.
 */
export function bufferIncomplete(
  countIncomplete: (bytes: Buffer) => number,
): (bytes: Buffer, isLast: boolean) => Buffer {
  let buffered = EMPTY;
  return (next, isLast) => {
    const bytes = buffered.length > 0 ? Buffer.concat([buffered, next]) : next;
    const end = isLast ? bytes.length : bytes.length - countIncomplete(bytes);
    buffered = Buffer.from(bytes.subarray(end));
    return bytes.subarray(0, end);
  };
}

export function incompleteUtf8Bytes(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

/** Decodes UTF-8, and calls `decodeInvalid` for each invalid byte. */
export function decodeUtf8(bytes: Buffer, decodeInvalid: (byte: string) => string): Decoded {
  if (isAscii(bytes)) return { text: bytes.toString('latin1') };
  if (isUtf8(bytes)) return { text: bytes.toString() };
  let errorAt: number | undefined;
  let shrunk = 0;
  const pattern = new RegExp(`((?:${UTF8_SEQUENCE}){1,1000})|[\\x80-\\xff]`, 'g');
  const text = bytes.toString('latin1').replace(pattern, (match, valid: string | undefined, at: number) => {
    if (!valid) errorAt ??= at - shrunk;
    const read = valid ? utf8Of(valid) : decodeInvalid(match);
    shrunk += match.length - read.length;
    return read;
  });
  return { text, errorAt };
}

/** Loads a decoder from Latin-1 strings of bytes. As in Windows, the five unassigned bytes stay control codes. */
export async function loadWindows1252(): Promise<(latin1: string) => string> {
  const upper = Buffer.from(Array.from({ length: 32 }, (_, index) => 0x80 + index));
  const table = (await loadIconv()).decode(upper, 'windows-1252');
  return (latin1) =>
    latin1.replace(/[\x80-\x9f]/g, (byte) => table[byte.charCodeAt(0) - 0x80].replace('\ufffd', byte));
}

/**
 * Decodes windows-1252, except for runs that are unambiguously UTF-8. A chunk must not end inside a UTF-8
 * character.
 */
export function mixedWindows1252Decoder(windows1252: (latin1: string) => string): Decoder {
  return (bytes) => {
    const latin1 = bytes.toString('latin1');
    // Far quicker than the full pattern, and enough for nearly every chunk.
    if (!/[\xc2-\xf4][\x80-\xbf]/.test(latin1)) return { text: windows1252(latin1) };
    let [text, done] = ['', 0];
    let errorAt: number | undefined;
    for (const { 0: run, index } of latin1.matchAll(UNAMBIGUOUS_UTF8)) {
      errorAt ??= index;
      text += windows1252(latin1.slice(done, index)) + utf8Of(run);
      done = index + run.length;
    }
    return { text: text + windows1252(latin1.slice(done)), errorAt };
  };
}

/** The decoder replaces invalid bytes with U+FFFD, and reports the first. */
export async function decoderFor(encoding: string): Promise<Decoder> {
  if (encoding === 'utf-8') {
    const takeComplete = bufferIncomplete(incompleteUtf8Bytes);
    return (bytes, isLast) => decodeUtf8(takeComplete(bytes, isLast), () => '\ufffd');
  }
  if (unitBytes(encoding) > 1) return wideDecoder(unitBytes(encoding), encoding.endsWith('le'));
  if (encoding === 'iso-8859-1') {
    // Files labelled Latin-1 contain the euro sign and curly quotes far more often than control codes.
    const windows1252 = await loadWindows1252();
    return (bytes) => ({ text: windows1252(bytes.toString('latin1')) });
  }
  const decoder = (await loadIconv()).getDecoder(encoding);
  return (bytes, isLast) => {
    const text = decoder.write(bytes) + (isLast ? (decoder.end() ?? '') : '');
    const errorAt = text.indexOf('\ufffd');
    return errorAt < 0 ? { text } : { text, errorAt };
  };
}

function wideDecoder(width: number, isLittleEndian: boolean): Decoder {
  const takeComplete = bufferIncomplete((bytes) => {
    const odd = bytes.length % width;
    const highByte = bytes[bytes.length - odd - (isLittleEndian ? 1 : 2)];
    return width === 2 && (highByte & 0xfc) === 0xd8 ? odd + 2 : odd;
  });
  return (next, isLast) => {
    const bytes = takeComplete(next, isLast);
    const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % width)));
    let text =
      width === 2
        ? (isLittleEndian ? units : units.swap16()).toString('utf16le')
        : fromUtf32(isLittleEndian ? units : units.swap32());
    if (units.length < bytes.length) text += '\ud800';
    const errorAt = text.search(LONE_SURROGATE);
    return errorAt < 0 ? { text } : { text: text.replace(LONE_SURROGATE, '\ufffd'), errorAt };
  };
}

/** An invalid unit becomes a lone surrogate, as it would be in UTF-16. */
function fromUtf32(units: Buffer): string {
  const narrow = Buffer.allocUnsafe(units.length);
  let end = 0;
  for (let at = 0; at < units.length; at += 4) {
    const point = units.readUInt32LE(at);
    if (point > 0xffff && point <= 0x10ffff) end += narrow.write(String.fromCodePoint(point), end, 'utf16le');
    else end = narrow.writeUInt16LE(point > 0xffff ? 0xd800 : point, end);
  }
  return narrow.toString('utf16le', 0, end);
}
