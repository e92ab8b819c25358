import type { ArchiveFormat } from '../../common/format.js';
import { entryBytes } from '../../common/zip-file.js';

export const zip: ArchiveFormat = {
  kind: 'ARCHIVE',
  name: 'ZIP',
  matches: ({ zipEntries }) => zipEntries !== undefined,
  list: ({ file, zipEntries = [] }) =>
    zipEntries.map((entry) => ({ name: entry.name, size: entry.size, bytes: () => entryBytes(file, entry) })),
};
