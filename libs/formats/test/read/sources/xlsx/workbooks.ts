import { openSheet } from '../../../../src/read/sources/xlsx/open-sheet.js';
import { withFile } from '../../../support/files.js';
import { zipOf } from '../../../support/zip.js';

/** Reads a sheet's rows after an abandoned first pass, as sampling does. */
export const read = (bytes, options = {}, limits = {}) =>
  withFile(bytes, { options, limits }, async (context, warnings) => {
    const opened = await openSheet(context);
    for await (const _ of opened.rows()) break;
    const rows = [];
    for await (const batch of opened.rows()) rows.push(...batch);
    return { sheet: opened.sheet, rows, fields: rows.map(({ fields }) => fields), warnings };
  });

/** A workbook in which every element has a namespace prefix. Style 1 has the given format. */
export function workbookOf(rows, { strings = '', format = 0, settings = '' } = {}) {
  const part = (root, body) =>
    `<${root} xmlns:x="urn:main" xmlns:r="urn:r">${body}</${root}>`.replace(/<(\/?)(?=\w)/g, '<$1x:');
  const isCustom = typeof format === 'string';
  const custom = isCustom ? `<numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts>` : '';
  return zipOf({
    'xl/workbook.xml': part('workbook', `<sheets><sheet name="S" r:id="a"/></sheets>${settings}`),
    'xl/_rels/workbook.xml.rels': part(
      'Relationships',
      '<Relationship Id="a" Type="r/worksheet" Target="/xl/S.xml"/>',
    ),
    'xl/s.xml': part('worksheet', `<sheetData>${rows}</sheetData>`),
    'xl/sharedStrings.xml': part('sst', strings),
    'xl/styles.xml': part(
      'styleSheet',
      `${custom}<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="${isCustom ? 164 : format}"/></cellXfs>`,
    ),
  });
}
