import type { TableFormat } from '../../common/format.js';
import { sheetSource } from '../workbook/sheet-source.js';
import { exportedSource } from './exported-source.js';

export const xlsx: TableFormat = {
  kind: 'TABLE',
  name: 'XLSX',
  matches({ zipEntries = [] }) {
    const has = (pattern: RegExp): boolean => zipEntries.some(({ name }) => pattern.test(name));
    return (
      has(/^\/?xl\/workbook\d*\.xml$/i) || (has(/^\[Content_Types]\.xml$/i) && has(/workbook\d*\.xml$/i))
    );
  },
  async open(context) {
    // Loaded on demand, so that other formats do not pay for the XML and number-format libraries.
    const { openSheet } = await import('./open-sheet.js');
    const sheet = await openSheet(context);
    const { headerRow, dataRow, skipFooter } = context.options;
    const isLayoutChosen = (headerRow ?? dataRow ?? skipFooter) !== undefined;
    return sheet.exported && !isLayoutChosen
      ? exportedSource(context, sheet.exported)
      : sheetSource(context, sheet, 'XLSX');
  },
};
