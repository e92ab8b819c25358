import * as sheetjs from '@e965/xlsx';
import { readTable } from '../../../support/read-table.js';

describe.each(['xlsx', 'biff8', 'ods'])('a point in a workbook (%s)', (bookType) => {
  async function read(cells, others = ['a', 'b'], options = {}) {
    const rows = [['qty', 'other'], ...cells.map((cell, index) => [cell, others[index]])];
    const book = sheetjs.utils.book_new(sheetjs.utils.aoa_to_sheet(rows), 'Sheet');
    const table = await readTable(sheetjs.write(book, { type: 'buffer', bookType }), options);
    return [table.rows.map(([value]) => value), table.codes];
  }
  const DOUBT = ['AMBIGUOUS_DECIMAL_MARK'];

  it('groups thousands in text, where other text has decimal commas', async () => {
    expect(await read([3, '1.234'], ['12,5', '7,25'])).toEqual([[3, 1234], []]);
  });

  it('is the decimal mark of a stored number, whatever the text or the option says', async () => {
    expect(await read([3, 1.234], ['12,5', '7,25'])).toEqual([[3, 1.234], []]);
    expect(await read([3, 1.234], ['12,5', '7,25'], { decimalMark: ',' })).toEqual([[3, 1.234], []]);
  });

  it('gets a warning where nothing tells, and the option decides', async () => {
    expect(await read([3, '1.200'])).toEqual([[3, 1200], DOUBT]);
    expect(await read([3, '1.200'], undefined, { decimalMark: '.' })).toEqual([[3, 1.2], []]);
    expect(await read(['2.500', '1.200'])).toEqual([[2.5, 1.2], DOUBT]);
    expect(await read([2.5, '1.200'])).toEqual([[2.5, 1.2], DOUBT]);
  });
});
