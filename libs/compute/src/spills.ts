import { appendFileSync, closeSync, openSync, readSync, rmSync, statfsSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import type { Spill, Spills } from '#ml';
import type { Session } from '#tables';

/** A spill only saves time, so it leaves most of the disk to work that needs it. */
const SHARE_OF_FREE_DISK = 0.2;

/** Spills lists to files in the task's work folder. */
export function spillsIn(session: Session): Spills {
  return {
    open<T>(): Spill<T> {
      const path = session.newPath('spill');
      const { bavail, bsize } = statfsSync(session.options.workDir);
      let room = bavail * bsize * SHARE_OF_FREE_DISK;
      const sizes: number[] = [];
      return {
        append(item) {
          const bytes = serialize(item);
          if ((room -= bytes.length) < 0) return false;
          appendFileSync(path, bytes);
          sizes.push(bytes.length);
          return true;
        },
        *[Symbol.iterator]() {
          const file = openSync(path, 'a+');
          try {
            let position = 0;
            for (const size of sizes) {
              const bytes = Buffer.allocUnsafeSlow(size);
              if (readSync(file, bytes, 0, size, position) !== size)
                throw new Error('A spill file was cut short.');
              position += size;
              yield deserialize(bytes) as T;
            }
          } finally {
            closeSync(file);
          }
        },
        discard: () => rmSync(path, { force: true }),
      };
    },
  };
}
