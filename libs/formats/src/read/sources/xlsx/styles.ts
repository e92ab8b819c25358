import { builtInFormat, classifyFormat, type NumberFormat } from '../workbook/number-formats.js';
import { unescapeXml } from '../workbook/xml.js';
import type { WorkbookPackage } from './workbook-package.js';

/** The format of each cell style, by its index. */
export async function readFormats(parts: WorkbookPackage, part: string | undefined): Promise<NumberFormat[]> {
  const byId = new Map<number, NumberFormat>();
  const ids: number[] = [];
  let section = '';
  if (part === undefined) return [];
  await parts.readSmall(part, {
    open(name, attributes) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      if (section === 'cellXfs' && name === 'xf') ids.push(Number(attributes().numFmtId ?? 0));
      if (section !== 'numFmts' || name !== 'numFmt') return;
      const { numFmtId, formatCode } = attributes();
      if (formatCode) byId.set(Number(numFmtId), classifyFormat(unescapeXml(formatCode)));
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return ids.map((id) => byId.get(id) ?? builtInFormat(id));
}
