import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const DATA_DIR = '.assay/dev';
const EXTERNAL_BACKEND = /^(DATABASE_URL|REDIS_URL|S3_.*)$/;

/**
 * The settings of the service in development. It is always embedded, in a data folder of its own:
 * unfinished code and migrations must not reach real data, nor its key replace a real operator's.
 */
export function devEnvironment(env) {
  return {
    // At the level "info", a line for each request would bury the build errors.
    ASSAY_LOG_LEVEL: 'warn',
    ...Object.fromEntries(Object.entries(env).filter(([name]) => !EXTERNAL_BACKEND.test(name))),
    HOST: '127.0.0.1',
    ASSAY_DATA_DIR: DATA_DIR,
    ASSAY_ADMIN_KEY: env.ASSAY_ADMIN_KEY || savedKey(),
  };
}

/** The same key in every run, so that a browser stays signed in. */
function savedKey() {
  const path = join(DATA_DIR, 'admin-key');
  if (!existsSync(path)) {
    mkdirSync(DATA_DIR, { recursive: true });
    writeFileSync(path, randomBytes(24).toString('hex'), { mode: 0o600 });
  }
  return readFileSync(path, 'utf8').trim();
}
