import { EXPORT_NOTE_ELEMENT, type ExportNote, parseExportNote } from './export-note.js';
import type { WorkbookPackage } from './workbook-package.js';
import { unescapeExcel, unescapeXml } from '../workbook/xml.js';

export interface SheetEntry {
  name: string;
  isVisible: boolean;
  /** Absent for a tab that has no cells, such as a chart. */
  part: string | undefined;
}

export interface WorkbookMetadata {
  sheets: SheetEntry[];
  is1904: boolean;
  /** Set by programs that write formulas without calculating them. */
  asksForRecalculation: boolean;
  stylesPart: string | undefined;
  stringsPart: string | undefined;
  exportNote?: ExportNote;
}

const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

export async function readWorkbookMetadata(parts: WorkbookPackage): Promise<WorkbookMetadata> {
  const main = (await parts.relationships('')).find(({ type }) => type === 'officeDocument');
  const workbookPart = main?.part ?? 'xl/workbook.xml';
  const related = await parts.relationships(workbookPart);
  const byId = new Map(related.map((one) => [one.id, one]));
  const partOf = (type: string): string | undefined =>
    [related.find((one) => one.type === type)?.part, `xl/${type}.xml`].find(
      (part) => part && parts.has(part),
    );
  const metadata: WorkbookMetadata = {
    sheets: [],
    is1904: false,
    asksForRecalculation: false,
    stylesPart: partOf('styles'),
    stringsPart: partOf('sharedStrings'),
  };
  await parts.readSmall(workbookPart, {
    open(name, attributes) {
      if (name === 'workbookPr') metadata.is1904 ||= isTrue(attributes().date1904);
      if (name === 'calcPr') metadata.asksForRecalculation = isTrue(attributes().fullCalcOnLoad);
      if (name === EXPORT_NOTE_ELEMENT) metadata.exportNote = parseExportNote(attributes());
      if (name !== 'sheet') return;
      const sheet = attributes();
      const id = Object.entries(sheet).find(([key]) => key.endsWith(':id'))?.[1];
      const target = byId.get(id ?? '');
      // Macro modules are listed as sheets with an empty id.
      if (id !== '' && !target) throw parts.damaged();
      metadata.sheets.push({
        name: unescapeExcel(unescapeXml(sheet.name ?? '')),
        isVisible: (sheet.state ?? 'visible') === 'visible',
        part: target?.type === 'worksheet' ? target.part : undefined,
      });
    },
  });
  return metadata;
}
