import { writeFileSync } from 'node:fs';
import { readFiles } from '#formats';
import { readRows, scan, tableOfParts } from '#tables';
import { allRows, inSessionFor } from './session.js';

const LIMITS = { unpackedBytes: 2 ** 30, columns: 10_000, lineBytes: 2 ** 24 };
const REJECTED = ['file:STRING', 'line:INTEGER', 'reason:STRING', 'text:STRING'].map((text) => {
  const [name, type] = text.split(':');
  return { name, type };
});

/** Reads one file, or a list of them. `fetchRows` takes what the test needs from the stored table. */
function ingest(content, { options = {}, limits = {}, smallFileBytes }, fetchRows) {
  const contents = Array.isArray(content) ? content : [content];
  return inSessionFor(contents, async (session) => {
    const files = contents.map((bytes, index, all) => {
      const path = session.newPath('upload');
      writeFileSync(path, bytes);
      return { name: all.length > 1 ? `${index + 1}.csv` : null, path };
    });
    const request = { files, options, limits: { ...LIMITS, ...limits }, smallFileBytes };
    const { columns, parts, reading, warnings, rejected } = await readFiles(
      session,
      request,
      () => undefined,
    );
    const table = tableOfParts(columns, parts);
    return {
      names: table.columns.map((column) => column.name),
      types: table.columns.map((column) => column.type),
      ...(await fetchRows(session, table)),
      reading,
      file: reading.files[0],
      warnings,
      codes: warnings.map((warning) => warning.code),
      rejected: rejected.length > 0 ? await allRows(session, tableOfParts(REJECTED, rejected)) : [],
    };
  });
}

const valuesOf = (row, { columns }) => columns.map(({ name }) => row[name]);

/** Reads files through the whole reader, and returns all their rows. */
export const readTable = (content, options = {}, settings = {}) =>
  ingest(content, { options, ...settings }, async (session, table) => ({
    rows: (await allRows(session, table)).map((row) => valuesOf(row, table)),
  }));

/** Reads as a large file. Returns only the first and last rows, since fetching all costs more than reading. */
export const readLargeFile = (content) =>
  ingest(content, { smallFileBytes: 0 }, async (session, table) => {
    const rowCount = Number((await session.rows(`SELECT count(*) FROM ${scan(table)}`))[0][0]);
    const rowAt = async (offset) => {
      const select = `SELECT * FROM ${scan(table)} LIMIT 1 OFFSET ${offset}`;
      return valuesOf((await readRows(session, select, table.columns, Infinity))[0], table);
    };
    return { rowCount, firstRow: await rowAt(0), lastRow: await rowAt(rowCount - 1) };
  });

/** Reads as a small file and as a large one, which must give the same table. */
export async function readBothWays(content, options = {}) {
  const small = await readTable(content, options);
  const { names, types, rows, rejected, codes } = await readTable(content, options, { smallFileBytes: 0 });
  expect(small).toMatchObject({ names, types, rows, rejected, codes });
  return small;
}

/** Reads these texts as one column, beside a column that numbers the rows. */
export async function readColumn(texts, options = {}, delimiter = ',') {
  const lines = texts.map((text, index) => `r${index}${delimiter}"${text}"`);
  const read = await readBothWays(`row${delimiter}x\n${lines.join('\n')}\n`, { headerRow: 1, ...options });
  return { ...read, type: read.types[1], values: read.rows.map((row) => row[1]) };
}
