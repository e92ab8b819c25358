import { isHorizontalRule, kindOf } from '../../grid/cells.js';

/** Positions in a line, from `start` up to `end`. */
interface Span {
  start: number;
  end: number;
}

/** The blank positions between columns. A gutter is empty where columns touch. */
export type Gutters = readonly Span[];

export function guttersOf(widths: readonly number[]): Gutters {
  let at = 0;
  return widths.slice(0, -1).map((width) => ({ start: (at += width), end: at }));
}

export const widthsOf = (gutters: Gutters, lineLength: number): number[] =>
  [...gutters.map(({ end }) => end), lineLength].map((end, index) => end - (gutters[index - 1]?.end ?? 0));

/** Cuts a line into columns. If a value runs through a whole gutter, the line is split at its gaps instead. */
export function cutLine(line: string, gutters: Gutters): string[] {
  const characters = [...line];
  const cuts = [0];
  for (const gutter of gutters) {
    const cut = gutter.start === gutter.end ? gutter.start : widestSpace(characters, gutter);
    if (cut === undefined) {
      const splits = [/ {2,}/, / +/].map((gap) => line.trim().split(gap));
      return splits.find((fields) => fields.length === gutters.length + 1 && splits[0].length > 1) ?? [line];
    }
    cuts.push(cut);
  }
  // A sentence has spaces in some gutters by chance, but no run of them.
  if (
    gutters.some(({ start, end }) => end - start > 1) &&
    characters.length > cuts[1] &&
    !line.includes('  ')
  )
    return [line];
  return cuts.map((cut, index) =>
    characters
      .slice(cut, cuts[index + 1])
      .join('')
      .trim(),
  );
}

/** A value may be longer than those from which the gutter was found, and have spaces in it. */
function widestSpace(characters: readonly string[], { start, end }: Span): number | undefined {
  let best: { at: number; length: number } | undefined;
  for (let at = start, length = 0; at < end; at++) {
    length = (characters[at] ?? ' ') === ' ' ? length + 1 : 0;
    if (length > 0 && length >= (best?.length ?? 0)) best = { at, length };
  }
  return best?.at;
}

/** The gutters of a table whose first line may be a header: the runs of positions that are blank in every line. */
export function findGutters(texts: readonly string[]): Gutters {
  const lines = texts
    .filter((text) => !isHorizontalRule({ line: 0, fields: [text] }))
    .map((text) => [...text]);
  const used = Array<string>(Math.max(0, ...lines.map((line) => line.length))).fill(' ');
  for (const line of lines)
    for (const [at, character] of line.entries()) if (character !== ' ') used[at] = 'x';
  const spans = [...used.join('').matchAll(/x+/g)].map(({ index, 0: run }) => ({
    start: index,
    end: index + run.length,
  }));
  return spans
    .slice(1)
    .filter((right, index) => right.start - spans[index].end > 1 || areTwoColumns(lines, spans[index], right))
    .map((right) => ({ start: spans[spans.indexOf(right) - 1].end, end: right.start }));
}

/** One blank position may be chance, as in `Unit price`, or in `Item 1` above `Item 2`. */
function areTwoColumns(lines: readonly string[][], ...spans: [Span, Span]): boolean {
  const [left, right] = spans.map(({ start, end }) =>
    lines.map((line) => line.slice(start, end).join('').trim()),
  );
  const isColumn = ([name, ...values]: readonly string[]): boolean =>
    name !== '' && values.some((value) => value !== '');
  if (!isColumn(left) || !isColumn(right)) return false;
  const at = spans[0].end;
  const isPadded = lines.some(
    (line, row) => left[row] !== '' && right[row] !== '' && (line[at - 1] === ' ' || line[at + 1] === ' '),
  );
  const areValues = (cells: readonly string[]): boolean =>
    cells.slice(1).every((cell) => kindOf(cell) !== 'TEXT');
  const varies = (cells: readonly string[]): boolean => new Set(cells.slice(1)).size > 1;
  const [isLeftTyped, isRightTyped] = [left, right].map(areValues);
  if (isPadded || !(isLeftTyped || isRightTyped)) return isPadded;
  if (areValues(left.map((cell, row) => `${cell} ${right[row]}`))) return false;
  return (isLeftTyped || varies(left)) && (isRightTyped || varies(right));
}
