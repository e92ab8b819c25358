import { orDamaged } from '../../common/archive-errors.js';
import type { CompressionFormat } from '../../common/format.js';
import { readBlocksSync } from '../../common/read-bytes.js';
import { loadZstd } from '../../common/zstd-decoder.js';

const BLOCK_BYTES = 2 ** 17;

export const zstd: CompressionFormat = {
  kind: 'COMPRESSION',
  name: 'ZSTD',
  // pzstd begins with a skippable frame.
  // eslint-disable-next-line no-control-regex
  matches: ({ text }) => /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/.test(text),
  async *decompress(file) {
    const decode = await loadZstd();
    const blocks = readBlocksSync(file.path, BLOCK_BYTES);
    yield* orDamaged(file, 'a Zstandard (zstd) file', decode(blocks));
  },
};
