// Installs and builds whatever is missing or out of date. It may run before anything is installed.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Assay needs Node 20.19 or later; this is ${process.versions.node}.`);
  process.exit(1);
}

const run = (command, ...args) =>
  execFileSync(command, args, { stdio: ['ignore', 2, 2], env: { ...process.env, CHECKPOINT_DISABLE: '1' } });

function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.name !== 'generated' && entry.name !== 'test')
    .flatMap((entry) =>
      entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)],
    );
}

/** Does the work unless the stamp shows that it was done for these very inputs. */
function ensure(stamp, inputs, message, work) {
  const hash = createHash('sha256');
  for (const path of inputs) hash.update(path).update(readFileSync(path));
  const digest = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(message);
  work();
  writeFileSync(stamp, digest);
}

// npm writes this file last, whenever it has changed node_modules.
const INSTALLED = 'node_modules/.package-lock.json';
const isInstalled =
  existsSync(INSTALLED) &&
  existsSync('node_modules/esbuild') &&
  statSync(INSTALLED).mtimeMs + 5000 >= statSync('package-lock.json').mtimeMs;

try {
  if (!isInstalled) {
    console.error('Installing dependencies…');
    // No dependency needs its install script, so none gets to run one. A global install would pass its settings on.
    run(
      'npm',
      'ci',
      '--no-global',
      `--prefix=${process.cwd()}`,
      '--include=dev',
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    );
  }
  ensure(
    'libs/platform/src/database/generated/.stamp',
    ['prisma/schema.prisma', 'package-lock.json'],
    'Generating the database client…',
    () => run(process.execPath, 'node_modules/prisma/build/index.js', 'generate', '--no-hints'),
  );
  ensure(
    'libs/ml/src/kernels/generated/.stamp',
    [...filesUnder('libs/ml/assembly'), 'scripts/build-kernels.mjs', 'package-lock.json'],
    'Compiling the kernels…',
    () => run(process.execPath, 'scripts/build-kernels.mjs'),
  );
  const consoleSources = filesUnder('apps/console');
  const sources = ['apps', 'libs']
    .flatMap(filesUnder)
    .filter((path) => path.endsWith('.ts') && !consoleSources.includes(path));
  ensure(
    'dist/.stamp',
    [...sources, 'scripts/build.mjs', 'package.json', 'prisma/schema.prisma', 'package-lock.json'],
    'Building…',
    () => run(process.execPath, 'scripts/build.mjs'),
  );
  // In development, Vite serves the console from its source.
  if (!process.argv.includes('--no-console')) {
    ensure(
      'dist/console/.stamp',
      [
        ...consoleSources,
        ...['libs/client/src', 'libs/contract/src'].flatMap(filesUnder),
        'scripts/build-console.mjs',
        'package-lock.json',
      ],
      'Building the console…',
      () => run(process.execPath, 'scripts/build-console.mjs'),
    );
  }
  if (process.argv.includes('--types')) {
    ensure('dist/.types-stamp', ['dist/.stamp'], 'Writing the client’s types…', () =>
      run(
        process.execPath,
        'node_modules/typescript/bin/tsc',
        '--project',
        'libs/client/tsconfig.types.json',
      ),
    );
  }
} catch (error) {
  console.error(`Set-up failed: ${error.message}`);
  process.exit(1);
}
