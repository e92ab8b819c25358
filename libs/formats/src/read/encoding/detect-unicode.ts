const BOMS = [
  ['utf-8', 'efbbbf'],
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
] as const;
const WIDE_ENCODINGS = ['utf-32le', 'utf-32be', 'utf-16le', 'utf-16be'];
const SNIFFED_BYTES = 65_536;
const TEXT_CONTROLS = [0x09, 0x0a, 0x0d, 0x1a];
const KANA_ROW = 0x30;

export function detectBom(head: Buffer): { encoding: string; bomBytes: number } | undefined {
  const start = head.toString('hex', 0, 4);
  const bom = BOMS.find(([, hex]) => start.startsWith(hex));
  return bom && { encoding: bom[0], bomBytes: bom[1].length / 2 };
}

export function unitBytes(encoding: string): number {
  if (encoding.startsWith('utf-32')) return 4;
  return encoding.startsWith('utf-16') ? 2 : 1;
}

/** Detects UTF-16 or UTF-32 that has no byte-order mark. Delimiters, digits and line ends reveal it in any script. */
export function detectWideEncodingWithoutBom(head: Buffer): string | undefined {
  const bytes = head.subarray(0, SNIFFED_BYTES);
  if (!bytes.includes(0)) return undefined;
  const [best, next] = WIDE_ENCODINGS.map((encoding) => ({
    encoding,
    fraction: asciiFraction(bytes, encoding),
  }))
    .map((one) => ({ ...one, fraction: one.fraction >= 0.04 ? one.fraction : 0 }))
    .sort((a, b) => b.fraction - a.fraction);
  return best.fraction > 2 * next.fraction ? best.encoding : undefined;
}

const isPrintable = (code: number): boolean => code >= 0x20 && code < 0x7f;

/** The fraction of code units that are ASCII characters, or 0 if the bytes are not text in this encoding. */
function asciiFraction(bytes: Buffer, encoding: string): number {
  const width = unitBytes(encoding);
  const isLittleEndian = encoding.endsWith('le');
  const units = Math.floor(bytes.length / width);
  let [ascii, invalid, narrowPairs] = [0, 0, 0];
  for (let at = 0; at < units * width; at += width) {
    const unit = isLittleEndian ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
    if (isPrintable(unit) || TEXT_CONTROLS.includes(unit)) ascii++;
    else if (unit < 0x20 || unit > 0x10ffff || (unit >= 0xe000 && unit < 0xf900)) invalid++;
    else if (unit >> 8 !== KANA_ROW && isPrintable(unit >> 8) && isPrintable(unit & 0xff)) narrowPairs++;
  }
  const isText = ascii >= 2 && invalid <= Math.max(1, units * 0.02) && narrowPairs < units * 0.45;
  return isText && invalid * 4 < ascii ? ascii / units : 0;
}
