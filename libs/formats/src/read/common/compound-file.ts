import type { Probe } from './format.js';
import { readBytes } from './read-bytes.js';

const SIGNATURE = 'd0cf11e0a1b11ae1';
const DIRECTORY_BYTES = 65_536;

/** Old Office files and encrypted new ones are all OLE compound files. The names of their streams tell them apart. */
export async function compoundFileKind({
  file,
  head,
}: Probe): Promise<'WORKBOOK' | 'DOCUMENT' | 'ENCRYPTED' | undefined> {
  if (head.toString('hex', 0, 8) !== SIGNATURE) return undefined;
  const sectorBytes = head[30] === 12 ? 4096 : 512;
  const firstSector = head.length >= 52 ? head.readUInt32LE(48) : 0;
  const directory = await readBytes(file.path, (firstSector + 1) * sectorBytes, DIRECTORY_BYTES);
  const has = (name: string): boolean => directory.includes(name, 0, 'utf16le');
  if (has('EncryptedPackage') || has('EncryptionInfo')) return 'ENCRYPTED';
  return !has('Workbook') && (has('WordDocument') || has('PowerPoint Document')) ? 'DOCUMENT' : 'WORKBOOK';
}
