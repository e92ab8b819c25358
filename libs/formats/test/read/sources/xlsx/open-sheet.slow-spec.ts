import { readFileSync } from 'node:fs';
import { describeWithData, sharedFile } from '../../../../../../test/support/shared-data.js';
import { read, workbookOf } from './workbooks.js';

it('reads more shared strings than it keeps in memory', async () => {
  const texts = Array.from({ length: 4000 }, (_, index) => `é${index}`.padEnd(10_000, 'x'));
  const strings = texts.map((text) => `<si><t>${text}</t></si>`).join('');
  const rows = texts.map((_, index) => `<row><c t="s"><v>${3999 - index}</v></c></row>`).join('');
  const { fields } = await read(workbookOf(rows, { strings }));
  expect(fields.flat().join() === texts.toReversed().join()).toBe(true);
});

describeWithData('a census workbook', () => {
  it('has the published populations', async () => {
    const { fields } = await read(readFileSync(sharedFile('messy/us_census_states.xlsx')));
    const areas = fields.filter((row) => row[0] && /^\d+$/.test(row[12]));
    expect(areas).toHaveLength(57);
    expect(areas.reduce((sum, row) => sum + Number(row[12]), 0)).toBe(987_912_263);
  });
});
