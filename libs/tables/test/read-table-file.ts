import { readFiles } from '#formats';
import { tableOfParts } from '#tables';

const LIMITS = { unpackedBytes: 2 ** 30, columns: 10_000, lineBytes: 2 ** 24 };

export async function readTableFile(session, path) {
  const request = { files: [{ name: null, path }], options: {}, limits: LIMITS };
  const { columns, parts } = await readFiles(session, request, () => undefined);
  return tableOfParts(columns, parts);
}
