import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { mkdir, readdir, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import type { Client } from 'pg';
import {
  dumpDatabase,
  FolderStore,
  loadDatabase,
  ObjectNotFoundError,
  type ObjectStore,
  splitDumpLine,
  type UploadRow,
} from '#platform';
import { filesOf } from '../storage/stored-upload.js';

const DUMP = 'database.gz';
const UNFINISHED_DUMP = 'database.gz.partial';
const OBJECTS = 'objects';
const MAX_TRIES = 5;

export interface Installation {
  database: Client;
  objects: ObjectStore;
}

export interface BackupSize {
  objects: number;
  bytes: number;
}

/**
 * Copies a snapshot of a running or stopped installation into a folder. An earlier backup there is brought
 * up to date, and stays complete until the new one is.
 */
export async function backUp({ database, objects }: Installation, folder: string): Promise<BackupSize> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  if ((await readdir(folder)).some((name) => ![DUMP, UNFINISHED_DUMP, OBJECTS].includes(name)))
    throw new Error(`${folder} holds other things than a backup. Name a new or empty folder.`);
  const copies = new FolderStore(join(folder, OBJECTS));
  await copies.prepare();
  const dump = join(folder, UNFINISHED_DUMP);
  const sizes = new Map<string, number>();
  // An object that is gone was deleted after the dump, so a later dump does not name it.
  for (let tries = 1; ; tries++) {
    await pipeline(
      withLineEnds(dumpDatabase(database)),
      createGzip(),
      createWriteStream(dump, { mode: 0o600, flush: true }),
    );
    const keys = await keysIn(dump);
    const { missing, size } = await copyObjects(keys, objects, copies, sizes);
    if (missing.length > 0 && tries < MAX_TRIES) continue;
    if (missing.length > 0)
      throw new Error(`The object store lacks ${describe(missing)}. No backup was made.`);
    await rename(dump, join(folder, DUMP));
    for await (const { key } of copies.list('projects/')) if (!keys.has(key)) await copies.delete([key]);
    return size;
  }
}

/** Into an empty database, which stays empty unless every object is restored too. */
export async function restore({ database, objects }: Installation, folder: string): Promise<BackupSize> {
  const dump = join(folder, DUMP);
  if (!existsSync(dump)) throw new Error(`${folder} holds no finished backup: it has no ${DUMP}.`);
  const keys = await keysIn(dump).catch((cause: unknown) => {
    throw new Error(`${dump} is damaged: ${(cause as Error).message}.`, { cause });
  });
  let restored: BackupSize = { objects: 0, bytes: 0 };
  await loadDatabase(database, linesOf(dump), async () => {
    await objects.prepare();
    const { missing, size } = await copyObjects(keys, new FolderStore(join(folder, OBJECTS)), objects);
    if (missing.length > 0) throw new Error(`The backup lacks ${describe(missing)}. Nothing was restored.`);
    restored = size;
  });
  return restored;
}

/**
 * Objects never change, so one that is there with its size is not copied again. `copied` has the sizes of
 * those that an earlier try has seen to, so that each try is shorter and less is merged away during it.
 */
async function copyObjects(
  keys: ReadonlySet<string>,
  from: ObjectStore,
  to: ObjectStore,
  copied: Map<string, number> = new Map(),
): Promise<{ missing: string[]; size: BackupSize }> {
  const missing: string[] = [];
  const size = { objects: 0, bytes: 0 };
  for (const key of keys) {
    try {
      const bytes = copied.get(key) ?? (await copyObject(key, from, to));
      copied.set(key, bytes);
      size.bytes += bytes;
      size.objects++;
    } catch (error) {
      if (!(error instanceof ObjectNotFoundError)) throw error;
      missing.push(key);
    }
  }
  return { missing, size };
}

async function copyObject(key: string, from: ObjectStore, to: ObjectStore): Promise<number> {
  const there = await to.size(key);
  return there !== undefined && there === (await from.size(key)) ? there : to.put(key, await from.get(key));
}

/** An upload counts once it has been ingested. Until then its parts may be absent, or be sent again. */
async function keysIn(dump: string): Promise<Set<string>> {
  const keys = new Set<string>();
  for await (const line of linesOf(dump)) {
    const [table, row] = splitDumpLine(line);
    // A dump from before manifests has parts.
    if (['ManifestFile', 'DatasetPart', 'Model'].includes(table))
      keys.add((JSON.parse(row) as { objectKey: string }).objectKey);
    if (table !== 'Upload') continue;
    const upload = JSON.parse(row) as UploadRow;
    if (upload.signingKey === null)
      for (const part of filesOf(upload).flatMap((file) => file.parts)) keys.add(part.objectKey);
  }
  return keys;
}

const describe = (keys: readonly string[]): string =>
  `${keys.length} of the objects that the database names, such as ${keys[0]}`;

async function* withLineEnds(lines: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const line of lines) yield `${line}\n`;
}

/** Only a line feed ends a line: users' text may hold other line separators. */
async function* linesOf(dump: string): AsyncGenerator<string> {
  const text = createGunzip().setEncoding('utf8');
  // A failure of the file destroys `text`, and is thrown from there.
  void pipeline(createReadStream(dump), text).catch(() => undefined);
  let rest = '';
  for await (const chunk of text as AsyncIterable<string>) {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    yield* lines;
  }
}
