import { scan } from '#tables';
import { withRaisedMemoryLimit } from '../../src/storage/wide-writes.js';
import { inSession, tableOf } from '../support.js';

it.each([
  ['SELECT x + 1 FROM t WHERE x > 0', 70, true],
  ['SELECT x FROM t', 10, false],
  ['SELECT x FROM t', 500, false],
  ['SELECT x FROM t ORDER BY x', 70, false],
  ['SELECT a.x FROM t a, t b WHERE a.x = b.x', 70, false],
])('the memory limit for %s, at %d columns, is raised: %s', (query, columnCount, isRaised) =>
  inSession(
    async (session) => {
      const table = await tableOf(session, 'SELECT range AS x FROM range(9)', { x: 'INTEGER' });
      const limit = async () => (await session.rows("SELECT current_setting('memory_limit')"))[0][0];
      const before = await limit();
      const select = query.replace(/\bt\b/g, () => scan(table));
      const failing = withRaisedMemoryLimit(session, select, columnCount, async () => {
        throw new Error((await limit()) === before ? 'kept' : 'raised');
      });
      await expect(failing).rejects.toThrow(isRaised ? 'raised' : 'kept');
      expect(await limit()).toBe(before);
    },
    { mayRaiseLimit: true },
  ),
);
