// Builds the console, GraphiQL and the OpenAPI page into dist/console. Types are left to the lint.
import { resolve } from 'node:path';
import { build } from 'vite';
import { licenceNotices } from './licence-notices.mjs';

const root = resolve('apps/console');

const notices = {
  name: 'licence-notices',
  generateBundle(_options, bundle) {
    const paths = Object.values(bundle).flatMap((file) => file.moduleIds ?? []);
    const source = licenceNotices(paths.map((path) => path.replace('\0', '')));
    this.emitFile({ type: 'asset', fileName: 'LICENCES.txt', source });
  },
};

// Whatever the caller's is, React must not be built for development.
process.env.NODE_ENV = 'production';

await build({
  root,
  configFile: false,
  logLevel: 'warn',
  plugins: [notices],
  resolve: {
    alias: {
      '#client': resolve('libs/client/src/index.ts'),
      '#contract': resolve('libs/contract/src/index.ts'),
    },
  },
  build: {
    outDir: resolve('dist/console'),
    emptyOutDir: true,
    // The first to have light-dark().
    target: ['chrome123', 'firefox120', 'safari17.5'],
    // The content security policy allows no data: addresses.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    rolldownOptions: {
      input: ['index', 'graphiql', 'openapi'].map((page) => resolve(root, `${page}.html`)),
      checks: { pluginTimings: false, moduleLevelDirective: false },
    },
  },
});
