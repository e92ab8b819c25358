import { compoundFileKind } from '../../common/compound-file.js';
import type { TableFormat } from '../../common/format.js';
import { sheetSource } from '../workbook/sheet-source.js';

/** Excel 2 to 4 wrote their records with no compound file around them, and some exporters still do. */
// eslint-disable-next-line no-control-regex
const BARE_RECORDS = /^\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0[^]{2}[\x05\x10]\0/;

export const xls: TableFormat = {
  kind: 'TABLE',
  name: 'XLS',
  matches: async (probe) => BARE_RECORDS.test(probe.text) || (await compoundFileKind(probe)) === 'WORKBOOK',
  async open(context) {
    const { openSheet } = await import('./open-sheet.js');
    return sheetSource(context, await openSheet(context), 'XLS');
  },
};
