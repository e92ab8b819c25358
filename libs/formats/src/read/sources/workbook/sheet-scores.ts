import { kindOf } from '../../grid/cells.js';
import type { GridRow } from '../../grid/grid-row.js';
import type { SheetTab } from './sheet.js';
import { HEAD_ROWS } from './sheet-head.js';

interface Candidate {
  tab: SheetTab;
  /** As `SheetHead` collects it: only the filled cells of each row. */
  head: GridRow[];
}

/** What is measured once for each sheet. */
interface Shape extends Candidate {
  /** The rows that are about as wide as the sheet's table. */
  body: GridRow[];
  width: number;
  hasTypedColumn: boolean;
}

const NOTES_NAME =
  /^[\W\d_]*(cover|title|front|notes?|read[-_ ]?me|about|(table of )?contents|toc|index|instructions?|guidance|help|info(rmation)?|intro(duction)?|meta[-_ ]?data|(data[-_ ])?dictionary|code[-_ ]?book|legend|key|definitions|glossary|disclaimer|copyright|methodology|sources?|documentation|description|deckblatt|titel(blatt|seite)?|inhalt\w*|hinweise|erläuterungen|impressum|sommaire|lisez[-_ ]?moi|présentation|portada|[ií]ndice|notas|toelichting|表紙|目次|封面|说明|目录|표지)([-_ ]?(sheet|page|first|me|(and|&) \w+))?[\W\d_]*$/iu;
const PROPERTY_LABEL =
  /:$|^(title|subtitle|authors?|source|publisher|published|contact|version|licen[cs]e|description|notes?|owner|report|project|dataset|period|(created|prepared|generated|exported|compiled|released?|last updated?|updated)( \w+)?)$/i;
const DATA_NAME = /^(raw[-_ ]?)?(data(set)?|daten|données|datos|dados|数据|データ)$/iu;
/** A sheet that scores this or less is taken for notes. */
const NOTES_SCORE = -2;
/** Scores this close are a tie, which the earlier sheet wins. */
const TIE_MARGIN = 1;
/** Each sheet is compared with all the others. */
const MAX_SCORED = 50;

const fold = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
const shareOf = <T>(items: readonly T[], test: (item: T) => boolean): number =>
  items.filter(test).length / Math.max(1, items.length);
const isProse = ({ fields }: GridRow): boolean => fields[0].split(/\s+/).length >= 4;
/** A list of codes or addresses has no spaces, and the lines of a title do. */
const isFewLines = (rows: readonly GridRow[]): boolean =>
  rows.length <= 5 || (rows.length <= 10 && rows.some(({ fields }) => fields[0].includes(' ')));
const hasGaps = (rows: readonly GridRow[]): boolean =>
  rows[rows.length - 1].line - rows[0].line >= rows.length;

const isShortText = ({ width, head, hasTypedColumn }: Shape): boolean =>
  width === 1 && !hasTypedColumn && head.length < HEAD_ROWS;

/** Each sign of a table or of notes, and its weight. Size counts for little: a small table is a table. */
const SIGNS: readonly (readonly [number, (sheet: Shape, others: readonly Shape[]) => boolean])[] = [
  [1, ({ hasTypedColumn }) => hasTypedColumn],
  [1, ({ head, width }) => head.length === HEAD_ROWS && width > 2],
  [1, ({ tab }) => DATA_NAME.test(tab.name)],
  [-3, ({ tab }) => NOTES_NAME.test(tab.name)],
  [-3, ({ body }) => body.length < 2],
  [-1, ({ width }) => width === 1],
  [-2, (sheet) => isShortText(sheet) && (hasGaps(sheet.head) || shareOf(sheet.head, isProse) >= 0.3)],
  [-1, (sheet) => isShortText(sheet) && isFewLines(sheet.head)],
  [-1, ({ width, hasTypedColumn }) => width === 2 && !hasTypedColumn],
  [-1, ({ head, body }) => body.length <= head.length * 0.75 && body.length < 10],
  [-3, listsProperties],
  [-3, listsOtherSheets],
  [-3, listsAnotherSheetsColumns],
];

/** The first sheet, unless it looks like a cover or notes. Then the first of those that look most like a table. */
export function likeliestSheet<T extends Candidate>(sheets: readonly T[]): T {
  if (sheets.length === 1) return sheets[0];
  const shapes = sheets.map(shapeOf);
  const scoreOf = (sheet: Shape): number => {
    const others = shapes.filter((other) => other !== sheet);
    return SIGNS.reduce((sum, [weight, applies]) => sum + (applies(sheet, others) ? weight : 0), 0);
  };
  if (scoreOf(shapes[0]) > NOTES_SCORE) return sheets[0];
  const scores = shapes.slice(0, MAX_SCORED).map(scoreOf);
  const least = Math.max(NOTES_SCORE + 1, Math.max(...scores) - TIE_MARGIN);
  return sheets[
    Math.max(
      0,
      scores.findIndex((score) => score >= least),
    )
  ];
}

function shapeOf({ tab, head }: Candidate): Shape {
  // The second widest row, so that one stray row does not set the width.
  const widths = head.map(({ fields }) => fields.length).sort((a, b) => b - a);
  const width = widths[Math.min(1, widths.length - 1)];
  const body = head.filter(({ fields }) => fields.length >= Math.min(width, Math.max(2, width / 3)));
  const isTyped = (column: number): boolean =>
    shareOf(body.slice(1), ({ fields }) => !['TEXT', 'MISSING'].includes(kindOf(fields.at(column)))) >= 0.7;
  const hasTypedColumn = isTyped(-1) || Array.from({ length: width }, (_, column) => column).some(isTyped);
  return { tab, head, body, width, hasTypedColumn };
}

const leadingValues = ({ head }: Shape, column: number): Set<string> =>
  new Set(head.map(({ fields }) => fold(fields[column] ?? '')).filter((text) => /\p{L}/u.test(text)));

/** Pairs of a label and a value. Unlike a column's values, these are of several kinds. */
function listsProperties({ width, body, hasTypedColumn }: Shape): boolean {
  if (width !== 2) return false;
  const kinds = body.slice(1).map(({ fields }) => kindOf(fields[1]));
  const isMixed =
    !hasTypedColumn &&
    shareOf(kinds, (kind) => kind === 'TEXT') > 0.5 &&
    kinds.some((kind) => kind === 'NUMBER' || kind === 'DATE_OR_TIME');
  return (
    (isMixed && body.length <= 15) || shareOf(body, ({ fields }) => PROPERTY_LABEL.test(fields[0])) >= 0.4
  );
}

/** A table of contents. A summary also has a row for each sheet, but with figures. */
function listsOtherSheets(sheet: Shape, others: readonly Shape[]): boolean {
  const values = new Set([...leadingValues(sheet, 0), ...leadingValues(sheet, 1)]);
  const named = others.filter(({ tab }) => values.has(fold(tab.name))).length;
  return !sheet.hasTypedColumn && named > 0 && named >= sheet.body.length / 3;
}

/** A data dictionary. */
function listsAnotherSheetsColumns(sheet: Shape, others: readonly Shape[]): boolean {
  return (
    !sheet.hasTypedColumn &&
    [leadingValues(sheet, 0), leadingValues(sheet, 1)].some((values) =>
      others.some(({ body: [header] }) => {
        const listed = header.fields.filter((name) => values.has(fold(name))).length;
        return listed >= Math.max(2, header.fields.length / 2, values.size / 3);
      }),
    )
  );
}
