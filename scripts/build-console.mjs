// Builds the console, GraphiQL and the OpenAPI page into dist/console. Types are left to the lint.
import { resolve } from 'node:path';
import { build } from 'vite';
import config from '../apps/console/vite.config.js';
import { licenceNotices } from './licence-notices.mjs';

const notices = {
  name: 'licence-notices',
  generateBundle(_options, bundle) {
    const paths = Object.values(bundle).flatMap((file) => file.moduleIds ?? []);
    const source = licenceNotices(paths.map((path) => path.replace('\0', '')));
    this.emitFile({ type: 'asset', fileName: 'LICENCES.txt', source });
  },
};

// React must not be built for development, whatever NODE_ENV the caller has set.
process.env.NODE_ENV = 'production';

await build({
  ...config,
  logLevel: 'warn',
  plugins: [notices],
  build: {
    outDir: resolve('dist/console'),
    emptyOutDir: true,
    // The first versions that support light-dark().
    target: ['chrome123', 'firefox120', 'safari17.5'],
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    rolldownOptions: {
      input: ['index', 'graphiql', 'openapi'].map((page) => resolve(config.root, `${page}.html`)),
      checks: { pluginTimings: false, moduleLevelDirective: false },
    },
  },
});
