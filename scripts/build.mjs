// Bundles the sources and their libraries into dist: loading thousands of small files is most of a start.
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import { transform } from '@swc/core';
import { build } from 'esbuild';
import { licenceNotices } from './licence-notices.mjs';

/** What is started as a process or a thread. Each keeps its path under dist, as do the `#` imports. */
const PROGRAMS = [
  'apps/cli/src/main.ts',
  'libs/compute/src/child.ts',
  'libs/compute/src/watchdog.ts',
  'libs/ml/src/trees/forest-thread.ts',
];

/** What Nest asks for only in features that Assay does not use. */
const UNUSED = [
  '@apollo/gateway',
  '@apollo/subgraph',
  '@as-integrations/fastify',
  '@fastify/static',
  '@nestjs/microservices',
  '@nestjs/websockets',
  'class-transformer',
  'class-validator',
  'ts-morph',
];

/**
 * Bundled CommonJS needs a `require`. Splitting can put a decorator ahead of Nest's own import of
 * reflect-metadata. The address of dist is found at run time, so that the folder can be moved.
 */
const BANNER = `import { createRequire as __createRequire } from 'node:module';
const require = __createRequire(import.meta.url);
require('reflect-metadata');
const __dist = import.meta.url.slice(0, import.meta.url.lastIndexOf('/dist/') + '/dist/'.length);`;

/** esbuild cannot emit the parameter types by which Nest injects, so SWC compiles. Types are left to the lint. */
async function compile({ path }) {
  const { code } = await transform(await readFile(path, 'utf8'), {
    filename: path,
    swcrc: false,
    sourceMaps: 'inline',
    jsc: {
      target: 'es2023',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    },
  });
  // A module keeps the address that it would have unbundled, whichever chunk it lands in.
  const address = `(__dist + ${JSON.stringify(relative('.', path).replace(/\.ts$/, '.js'))})`;
  return { contents: code.replaceAll('import.meta.url', address) };
}

const { imports } = JSON.parse(readFileSync('package.json', 'utf8'));

// The console has a build of its own.
for (const name of existsSync('dist') ? readdirSync('dist') : [])
  if (name !== 'console') rmSync(`dist/${name}`, { recursive: true });
const { metafile } = await build({
  entryPoints: [...PROGRAMS, ...Object.values(imports).map(({ source }) => source)],
  outbase: '.',
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: ['@duckdb/node-bindings', 'reflect-metadata', ...UNUSED],
  // Take the files that Node would, as the unit tests do, and not those meant for bundlers.
  conditions: [],
  // Nest and GraphQL name things after their classes.
  keepNames: true,
  metafile: true,
  sourcemap: true,
  sourcesContent: false,
  banner: { js: BANNER },
  logLevel: 'warning',
  plugins: [
    {
      name: 'sources',
      setup(bundler) {
        // Not through the "source" condition, which libraries use too.
        bundler.onResolve({ filter: /^#/ }, ({ path }) =>
          path in imports ? { path: resolve(imports[path].source) } : undefined,
        );
        bundler.onLoad({ filter: /\.ts$/ }, compile);
      },
    },
  ],
});

// The package's export. It imports nothing, so it runs in a browser too.
await build({
  entryPoints: ['libs/client/src/index.ts'],
  outfile: 'dist/client.js',
  bundle: true,
  format: 'esm',
  target: 'es2023',
});
copyFileSync('node_modules/@observablehq/sample-datasets/penguins.csv', 'dist/apps/cli/src/penguins.csv');
writeFileSync('dist/LICENCES.txt', licenceNotices(Object.keys(metafile.inputs)));
