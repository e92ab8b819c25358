import { runQuery, scan } from '#tables';
import { inSession } from '../support.js';

describe('runQuery', () => {
  it.each(['BIGINT', 'HUGEINT'])(
    'keeps the order of a %s result larger than memory',
    (type) =>
      inSession(
        async (session) => {
          const sql = `SELECT range::${type} AS n, repeat(range::VARCHAR, 40) FROM range(600000) ORDER BY n DESC`;
          const { table } = await runQuery(session, { sql, tables: [] }, () => {});
          const inOrder = `SELECT count(*) FROM (SELECT n, row_number() OVER () AS i FROM ${scan(table)}) WHERE n + i = 600000`;
          expect(await session.rows(inOrder)).toEqual([[600000n]]);
        },
        // Of this, DuckDB gets 128 MB.
        { memoryBytes: 420 * 2 ** 20, threads: 1 },
      ),
    60_000,
  );
});
