import { readFile, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { flush } from '../objects/flush.js';

/** A stored format. */
export interface ConnectionFile {
  password: string;
  port: number;
}

export const USER = 'assay';

export function connectionUrl({ password, port }: ConnectionFile): string {
  // Without sslmode, clients would take it from PGSSLMODE.
  return `postgresql://${USER}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres?sslmode=disable`;
}

export async function readConnection(file: string): Promise<ConnectionFile> {
  try {
    const { password, port } = JSON.parse(await readFile(file, 'utf8')) as Partial<ConnectionFile>;
    if (typeof password === 'string' && typeof port === 'number') return { password, port };
  } catch {
    // A parse error quotes the file, and so the password.
  }
  throw new Error(
    `${file}, which holds the embedded database's password, is missing, damaged or not readable by this user. Restore it from a backup of the data folder.`,
  );
}

export async function writeConnection(file: string, connection: ConnectionFile): Promise<void> {
  await writeFile(`${file}.new`, JSON.stringify(connection), { mode: 0o600, flush: true });
  await rename(`${file}.new`, file);
  await flush(dirname(file));
}
