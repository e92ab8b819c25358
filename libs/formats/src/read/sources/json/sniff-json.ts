import {
  ARRAY,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  parseErrorOf,
  OBJECT,
  OPEN_ARRAY,
  OPEN_OBJECT,
  Scanner,
} from './scanner.js';

const SAMPLE_LINES = 200;
const SAMPLE_ELEMENTS = 100;
// Also matches keys in Python or JavaScript syntax: such a file should get a JSON error, not be read as CSV.
const STARTS_WITH_KEY =
  /^[\s[]*\{\s*(?:"[^"\r\n]*(?:\\"[^"\r\n]*){0,9}(?:"\s*:|"?$)|(?:'[^'\r\n]*'|[a-z_]\w*)\s*:)/i;
const COMMENTS_OR_FENCE = /^(?:(?:\/\/|```).*[\r\n]+){1,50}/;

/** Whether JSON follows comments or a code fence, which are not JSON. */
export const isJsonUnderComments = (head: string): boolean =>
  COMMENTS_OR_FENCE.test(head) && STARTS_WITH_KEY.test(head.replace(COMMENTS_OR_FENCE, ''));

/** Whether text with this start was meant to be JSON, valid or not. */
export function looksLikeJson(head: string): boolean {
  const text = head.trimStart();
  if (STARTS_WITH_KEY.test(text)) return true;
  const lines = countLaterLines(text);
  if (lines.objects > lines.count / 2) return true;
  if (!/^[[{]/.test(text)) return false;
  const scanner = new Scanner(text);
  const parseError = parseErrorOf(() => scanner.value());
  if (!parseError) return [-1, OPEN_ARRAY, OPEN_OBJECT].includes(scanner.peek());
  if (
    parseError.at === text.length ||
    lines.arrays > lines.count / 2 ||
    /^(\[\s*[[\r\n]|\{\s*[\r\n])/.test(text)
  )
    return true;
  // An array that breaks after a good element, unless it is an interval such as [0,10).
  return text[0] === '[' && text.lastIndexOf(',', parseError.at - 1) > 0 && !/^\[[^\]\r\n]*\)/.test(text);
}

/** Counts what the lines after the first hold, each parsed alone. `elements` are objects followed by a comma. */
export function countLaterLines(head: string): {
  count: number;
  objects: number;
  arrays: number;
  elements: number;
} {
  const lines = head
    .trimStart()
    .split(/[\r\n]+/, SAMPLE_LINES)
    .slice(1)
    .map((line) => line.trimEnd())
    .filter(Boolean);
  const countOf = (pattern: RegExp): number =>
    lines.filter((line) => pattern.test(line) && isOneValue(line)).length;
  return {
    count: lines.length,
    objects: countOf(/^\{/),
    arrays: countOf(/^\[/),
    elements: lines.filter((line) => /^\{.*\},$/.test(line)).length,
  };
}

function isOneValue(line: string): boolean {
  const scanner = new Scanner(line);
  return !parseErrorOf(() => scanner.value()) && scanner.peek() === -1;
}

export type RowKind = 'OBJECTS' | 'ARRAYS' | 'VALUES';

/** Samples the first values of an array or a file, to detect what its rows are. */
export class RowSample {
  private readonly values: string[] = [];
  private readonly kinds: number[] = [];

  /** From the start of an array, as far as it is valid. */
  static ofArray(text: string): RowSample {
    const [sample, scanner] = [new RowSample(), new Scanner(text)];
    scanner.peek();
    parseErrorOf(() => {
      for (let more = scanner.enter(CLOSE_ARRAY); more && !sample.isFull; more = scanner.hasMore(CLOSE_ARRAY))
        sample.take(scanner);
    });
    // A first element that is longer than the text still shows its kind.
    if (sample.kinds.length === 0)
      sample.kinds.push(/^\s*\[\s*\{/.test(text) ? OBJECT : /^\s*\[\s*\[/.test(text) ? ARRAY : 0);
    return sample;
  }

  static ofSequence(text: string): RowSample {
    const [sample, scanner] = [new RowSample(), new Scanner(text)];
    parseErrorOf(() => {
      while (!sample.isFull) sample.take(scanner);
    });
    return sample;
  }

  private get isFull(): boolean {
    return this.kinds.length === SAMPLE_ELEMENTS;
  }

  private take(scanner: Scanner): void {
    const start = scanner.at;
    this.kinds.push(scanner.value());
    this.values.push(scanner.text.slice(start, scanner.at));
  }

  get rowKind(): RowKind {
    const [objects, arrays, missing] = [OBJECT, ARRAY, 0].map(
      (kind) => this.kinds.filter((each) => each === kind).length,
    );
    const scalars = this.kinds.length - objects - arrays - missing;
    if (objects > 0 && objects >= Math.max(arrays, scalars)) return 'OBJECTS';
    return arrays > scalars ? 'ARRAYS' : 'VALUES';
  }

  /** Whether the first array is all words, and one of them heads a column of only numbers or booleans. */
  get startsWithHeader(): boolean {
    const [first, ...rest] = this.values.filter((_, index) => this.kinds[index] === ARRAY).map(elementsOf);
    const isWord = (value: string): boolean => /^"(?![-+]?[\d.]+")/.test(value);
    const isOverNumbers = (_: string, at: number): boolean => {
      const values = rest.map((row) => row[at] ?? 'null').filter((value) => value !== 'null');
      return values.length > 0 && !values.some(isWord);
    };
    return this.kinds[0] === ARRAY && first.every(isWord) && first.some(isOverNumbers);
  }
}

/** The elements of a valid array, as written. */
export function elementsOf(array: string): string[] {
  const [scanner, elements] = [new Scanner(array.trimStart()), [] as string[]];
  for (let more = scanner.enter(CLOSE_ARRAY); more; more = scanner.hasMore(CLOSE_ARRAY)) {
    const start = scanner.at;
    scanner.value();
    elements.push(scanner.text.slice(start, scanner.at).trim());
  }
  return elements;
}

/** The keys and values of a valid object, as written. */
export function membersOf(object: string): Map<string, string> {
  const [scanner, members] = [new Scanner(object), new Map<string, string>()];
  for (let more = scanner.enter(CLOSE_OBJECT); more; more = scanner.hasMore(CLOSE_OBJECT)) {
    const key = scanner.key();
    const start = scanner.at;
    scanner.value();
    members.set(key, object.slice(start, scanner.at).trim());
  }
  return members;
}
