const MARKS = [
  ['utf-8', 'efbbbf'],
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
] as const;
const WIDE_ENCODINGS = ['utf-32le', 'utf-32be', 'utf-16le', 'utf-16be'];
const EXAMINED_BYTES = 65_536;
const TEXT_CONTROLS = [0x09, 0x0a, 0x0d, 0x1a];
const KANA_ROW = 0x30;

export function byteOrderMark(head: Buffer): { encoding: string; bomBytes: number } | undefined {
  const start = head.toString('hex', 0, 4);
  const mark = MARKS.find(([, hex]) => start.startsWith(hex));
  return mark && { encoding: mark[0], bomBytes: mark[1].length / 2 };
}

export function unitBytes(encoding: string): number {
  if (encoding.startsWith('utf-32')) return 4;
  return encoding.startsWith('utf-16') ? 2 : 1;
}

/** UTF-16 or UTF-32 with no mark. Separators, digits and line ends give it away in any script. */
export function unmarkedWideEncoding(head: Buffer): string | undefined {
  const bytes = head.subarray(0, EXAMINED_BYTES);
  if (!bytes.includes(0)) return undefined;
  const [best, next] = WIDE_ENCODINGS.map((encoding) => ({ encoding, share: asciiShare(bytes, encoding) }))
    .map((one) => ({ ...one, share: one.share >= 0.04 ? one.share : 0 }))
    .sort((a, b) => b.share - a.share);
  return best.share > 2 * next.share ? best.encoding : undefined;
}

const isPrintable = (code: number): boolean => code >= 0x20 && code < 0x7f;

/** The share of units that are ASCII characters, or 0 if the bytes are not text in this encoding. */
function asciiShare(bytes: Buffer, encoding: string): number {
  const width = unitBytes(encoding);
  const isLittle = encoding.endsWith('le');
  const units = Math.floor(bytes.length / width);
  let [ascii, faults, narrowPairs] = [0, 0, 0];
  for (let at = 0; at < units * width; at += width) {
    const unit = isLittle ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
    if (isPrintable(unit) || TEXT_CONTROLS.includes(unit)) ascii++;
    else if (unit < 0x20 || unit > 0x10ffff || (unit >= 0xe000 && unit < 0xf900)) faults++;
    else if (unit >> 8 !== KANA_ROW && isPrintable(unit >> 8) && isPrintable(unit & 0xff)) narrowPairs++;
  }
  const isText = ascii >= 2 && faults <= Math.max(1, units * 0.02) && narrowPairs < units * 0.45;
  return isText && faults * 4 < ascii ? ascii / units : 0;
}
