import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ADDRESS_FILE = 'address.json';
const DEFAULT_DATA_DIR = '.assay';

/** Writes the API's URL to its data folder, for commands on this machine. Returns a function that removes it. */
export function writeAddressFile(dataDir: string, url: string): () => void {
  const path = join(dataDir, ADDRESS_FILE);
  mkdirSync(dataDir, { recursive: true });
  writeFileSync(path, JSON.stringify({ url, pid: process.pid }));
  return () => rmSync(path, { force: true });
}

/** The service of ASSAY_DATA_DIR, or of the nearest .assay folder at or above this one, or else the default address. */
export function findLocalService({ ASSAY_DATA_DIR, PORT }: NodeJS.ProcessEnv): string {
  const folders = ASSAY_DATA_DIR
    ? [ASSAY_DATA_DIR]
    : ancestorsOf(process.cwd()).map((folder) => join(folder, DEFAULT_DATA_DIR));
  return folders.map(readAddress).find(Boolean) ?? `http://127.0.0.1:${PORT || 3000}`;
}

/** The API key is sent to this address, so the file must belong to this user and its process must be alive. */
function readAddress(dataDir: string): string | undefined {
  try {
    const path = join(dataDir, ADDRESS_FILE);
    if (statSync(path).uid !== process.getuid?.()) return undefined;
    const { url, pid } = JSON.parse(readFileSync(path, 'utf8')) as { url: string; pid: number };
    process.kill(pid, 0);
    return url;
  } catch {
    return undefined;
  }
}

function ancestorsOf(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...ancestorsOf(dirname(folder))];
}
