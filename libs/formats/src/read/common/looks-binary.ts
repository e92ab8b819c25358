/** Tab, line ends, form feed, Ctrl-Z, escape and the ASCII separators. */
const TEXT_CONTROLS = new Set([9, 10, 11, 12, 13, 26, 27, 28, 29, 30, 31]);

export function looksBinary(head: Buffer): boolean {
  const counts = new Array<number>(32).fill(0);
  for (const byte of head) if (byte < 32 && !TEXT_CONTROLS.has(byte)) counts[byte]++;
  const [nuls, ...controls] = counts;
  // One control code may be the separator, as Ctrl-A is in Hive's files.
  const others = controls.reduce((sum, count) => sum + count) - Math.max(...controls);
  return nuls > Math.max(2, head.length * 0.3) || others > Math.max(2, head.length * 0.01);
}
