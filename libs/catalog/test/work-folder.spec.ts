import { UNREAD_MESSAGE } from '#manifest';
import { WorkFolder } from '../src/compute/work-folder.js';

const TABLE = { columns: ['a', 'b'].map((name) => ({ name, type: 'INTEGER' })), ranges: [] };

/** A table with no ranges touches no store. */
function emptyFolder() {
  const cache = { maxBytes: 0, acquire: async () => ({ paths: [], release() {} }) };
  return new WorkFolder(undefined, cache, { hold: () => () => undefined });
}

it('does work again with every column, once, if it read one that was not fetched', async () => {
  const folder = emptyFolder();
  const seen = [];
  const work = async () => {
    seen.push((await folder.fetchTable(TABLE, { columns: ['a'] })).unread);
    throw new Error(`Invalid Input Error: ${UNREAD_MESSAGE}`);
  };
  await expect(folder.withEnoughColumns(work)).rejects.toThrow(UNREAD_MESSAGE);
  expect(seen).toEqual([['b'], []]);
});

it('does not repeat work that failed for another reason', async () => {
  let tries = 0;
  await expect(
    emptyFolder().withEnoughColumns(() => Promise.reject(new Error(`try ${++tries}`))),
  ).rejects.toThrow('try 1');
});
