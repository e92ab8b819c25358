import { scan, tableOfParts, writePart } from '#tables';

/** Two samples of a table that share no row. The same seed gives the same samples. */
export async function samplePair(session, whole, [rows, referenceRows], seed) {
  const { columns } = whole;
  await session.run(`CREATE OR REPLACE TABLE shuffled AS
    SELECT * EXCLUDE (_row) FROM (SELECT *, row_number() OVER () AS _row FROM ${scan(whole)})
    ORDER BY md5(_row || ':${seed}') LIMIT ${rows + referenceRows}`);
  const sample = async (range) =>
    tableOfParts(columns, [await writePart(session, `SELECT * FROM shuffled ${range}`, columns.length)]);
  return { table: await sample(`LIMIT ${rows}`), reference: await sample(`OFFSET ${rows}`) };
}
