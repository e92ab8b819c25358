const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIP_TYPES = `${SCHEMAS}/officeDocument/2006/relationships`;
const MEDIA_TYPES = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

export const SHEET_PART = 'xl/worksheets/sheet1.xml';
export const WORKBOOK_PART = 'xl/workbook.xml';

/** The number format and column width of each cell style. Too narrow a column shows a date as ####. */
const STYLES = {
  NUMBER: { format: 0, width: 14 },
  BOOLEAN: { format: 0, width: 10 },
  INTEGER: { format: 1, width: 17 },
  TEXT: { format: 49, width: 20 },
  TIME: { format: 21, width: 10 },
  DATE: { format: 164, width: 12 },
  TIMESTAMP: { format: 165, width: 20 },
};
export type Style = keyof typeof STYLES;

export const styleIndex = (style: Style): number => Object.keys(STYLES).indexOf(style);

function relationships(targets: Record<string, string>): string {
  const items = Object.entries(targets).map(
    ([type, target], at) =>
      `<Relationship Id="rId${at + 1}" Type="${RELATIONSHIP_TYPES}/${type}" Target="${target}"/>`,
  );
  return `${DECLARATION}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

const cellStyles = Object.values(STYLES).map(
  ({ format }) =>
    `<xf numFmtId="${format}" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`,
);

/** The parts that are the same in every workbook. */
export const FIXED_PARTS: Record<string, string> = {
  '[Content_Types].xml': `${DECLARATION}<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/${WORKBOOK_PART}" ContentType="${MEDIA_TYPES}.sheet.main+xml"/>
<Override PartName="/${SHEET_PART}" ContentType="${MEDIA_TYPES}.worksheet+xml"/>
<Override PartName="/xl/styles.xml" ContentType="${MEDIA_TYPES}.styles+xml"/>
</Types>`,
  '_rels/.rels': relationships({ officeDocument: WORKBOOK_PART }),
  'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
  'xl/styles.xml': `${DECLARATION}<styleSheet ${MAIN}>
<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/><numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>
<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="${cellStyles.length}">${cellStyles.join('')}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`,
};

export const workbookXml = (extension: string): string =>
  `${DECLARATION}<workbook ${MAIN} xmlns:r="${RELATIONSHIP_TYPES}"><bookViews><workbookView/></bookViews><sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets><extLst>${extension}</extLst></workbook>`;

/** The sheet up to its first row, which stays in view. */
export function sheetStart(styles: readonly Style[], lastCell: string): string {
  const columns = styles.map(
    (style, at) => `<col min="${at + 1}" max="${at + 1}" width="${STYLES[style].width}" customWidth="1"/>`,
  );
  const view =
    '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView>';
  return `${DECLARATION}<worksheet ${MAIN}><dimension ref="A1:${lastCell}"/><sheetViews>${view}</sheetViews><cols>${columns.join('')}</cols><sheetData>`;
}

export const SHEET_END = '</sheetData></worksheet>';
