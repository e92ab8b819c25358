// What the build and the development server have in common.
import { fileURLToPath } from 'node:url';

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export default {
  root: pathTo('.'),
  // The scripts import this file, so Vite need not load it again.
  configFile: false,
  resolve: {
    alias: {
      '#client': pathTo('../../libs/client/src/index.ts'),
      '#contract': pathTo('../../libs/contract/src/index.ts'),
    },
  },
};
