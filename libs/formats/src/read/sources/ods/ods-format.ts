import type { TableFormat } from '../../common/format.js';
import { entryBytes } from '../../common/zip-file.js';
import { sheetSource } from '../workbook/sheet-source.js';

export const ods: TableFormat = {
  kind: 'TABLE',
  name: 'ODS',
  async matches({ file, zipEntries }) {
    const mimetype = zipEntries?.find(({ name }) => name === 'mimetype');
    for await (const bytes of mimetype ? entryBytes(file, mimetype) : [])
      return bytes.includes('.spreadsheet');
    return false;
  },
  async open(context) {
    const { openSheet } = await import('./open-sheet.js');
    return sheetSource(context, await openSheet(context), 'ODS');
  },
};
