import { sliceRanges } from '#manifest';
import { allRows, inSession, tableOf } from '../../tables/test/support.js';
import { withTextCells, withTextColumns } from '../src/model-steps/text-inputs.js';

const ASSUMED = [{ code: 'TEXT_ASSUMED', message: expect.stringMatching(/"member".*"false"/) }];
// As for a model with steps whose file lists no spellings.
const KNOWN = [{ name: 'member', texts: ['True'], isIncomplete: true }];

it('says that it assumed the text of a value which an older model’s steps depend on', () =>
  inSession(async (session) => {
    const given = await tableOf(session, 'SELECT unnest([true, false, NULL]) AS member', {
      member: 'BOOLEAN',
    });
    const { table, warnings } = await withTextColumns(session, given, KNOWN, given.columns);
    const rows = [{ member: 'True' }, { member: 'false' }, { member: null }];
    expect({ rows: await allRows(session, table), warnings }).toEqual({ rows, warnings: ASSUMED });
    expect(withTextCells([{ member: true }, { member: false }], KNOWN).warnings).toEqual(ASSUMED);
  }));

it('takes the files’ text from a slice of a file, as for a large table', () =>
  inSession(async (session) => {
    const select = `FROM (VALUES (1.1::DOUBLE, '1.1'), (1.1, '1.10'), (2, '2.00')) t(x, "\x01x")`;
    const { columns, ranges } = await tableOf(session, select, { x: 'FLOAT' });
    const slice = {
      columns,
      ranges: sliceRanges(ranges, 1, 2),
      written: [{ name: 'x', into: '\x01x' }],
    };
    const { table, warnings } = await withTextColumns(
      session,
      slice,
      [{ name: 'x', texts: ['1.1', '1.10', '02'] }],
      columns,
    );
    expect({ rows: await allRows(session, table), warnings }).toEqual({
      rows: [{ x: '1.10' }, { x: '02' }],
      warnings: [],
    });
  }));
