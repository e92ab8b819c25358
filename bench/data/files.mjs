import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const FOLDER = join(tmpdir(), 'assay-bench');
const LINES_PER_WRITE = 10_000;

/** The path of a generated file or folder, made if it is not there. A generator that changes needs a new name. */
export async function cached(name, write) {
  const path = join(FOLDER, name);
  if (existsSync(path)) return path;
  console.error(`Generating ${path}…`);
  mkdirSync(FOLDER, { recursive: true });
  const unfinished = `${path}.part`;
  rmSync(unfinished, { recursive: true, force: true });
  await write(unfinished);
  renameSync(unfinished, path);
  return path;
}

export function writeLines(path, header, count, line) {
  const file = openSync(path, 'w');
  writeFileSync(file, `${header}\n`);
  for (let done = 0; done < count; done += LINES_PER_WRITE) {
    const length = Math.min(LINES_PER_WRITE, count - done);
    writeFileSync(file, `${Array.from({ length }, (_unused, at) => line(done + at)).join('\n')}\n`);
  }
  // Otherwise the system would write it out during the first timing.
  fsyncSync(file);
  closeSync(file);
}
