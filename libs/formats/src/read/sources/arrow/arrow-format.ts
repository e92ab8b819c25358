import type { TableFormat } from '../../common/format.js';

export const arrow: TableFormat = {
  kind: 'TABLE',
  name: 'ARROW',
  // A file has a magic number. A stream starts with a continuation marker and a length.
  matches: ({ text }) => /^(ARROW1\0\0|\xff{4}[^]{3}\0)/.test(text),
  open: async (context) => (await import('./arrow-source.js')).openArrow(context),
};
