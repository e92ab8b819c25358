import { createHash, type Hash } from 'node:crypto';
import type { JsonStream } from './json-stream.js';
import { isHeaderName, isNumberOrDate } from './key-names.js';
import { ARRAY, OBJECT, OPEN_ARRAY } from './scanner.js';
import { membersOf, RowSample } from './sniff-json.js';
import { decodeKey, forEachChild, isOpening } from './traverse.js';

/** A summary of a value and its first children. Its size is bounded, whatever the size of the document. */
export class Outline {
  readonly children: Outline[] = [];
  /** The number of all its children. */
  length = 0;
  childKinds = 0;
  /** Equal for objects with the same keys in the same order. */
  keyHash = '';
  /** Whether its keys, or an array's elements, are 0, 1, 2 and so on. */
  isRangeIndex = true;
  /** Whether all its keys are numbers or dates. */
  hasNumberKeys = true;
  /** For an array of arrays or objects. */
  rows: Pick<RowSample, 'rowKind' | 'startsWithHeader'> | undefined;
  /** For an array that may name columns. */
  labels: string[] | undefined;
  readonly depth: number;

  constructor(
    readonly kind: number,
    readonly name: string,
    readonly index: number,
    readonly parent?: Outline,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** From the top of the document, which is left out, down to itself. */
  get lineage(): Outline[] {
    return this.parent ? [...this.parent.lineage, this] : [];
  }

  get positions(): number[] {
    return this.lineage.map(({ index }) => index);
  }

  get path(): string {
    return this.parent ? this.lineage.map(({ name }) => name).join('.') : '$';
  }
}

export const MAX_WRAPPER_ELEMENTS = 3;
const MAX_NODES = 200_000;
const MAX_DEPTH = 12;
const MAX_DETAILED_MEMBERS = 50;
const MAX_SCALAR_MEMBERS = 100;
const MAX_SEARCHED_ELEMENTS = 200;
const SAMPLE_CHARACTERS = 65_536;
const LABEL_KEYS = ['name', 'fieldName', 'label', 'title', 'text', 'id'];

/** Outlines a document in one pass. */
export class Outliner {
  private nodeCount = 0;

  constructor(
    private readonly stream: JsonStream,
    private readonly maxColumns: number,
    /** Children that this names are outlined wherever they are. */
    private readonly recordPath: string | undefined,
  ) {}

  /** Consumes the next object. Of an array, it consumes just enough to tell a wrapper from a list of rows. */
  async outline(): Promise<Outline> {
    const root = new Outline(kindOf(await this.stream.once(() => this.stream.peek())), '', 0);
    await this.fill(root, MAX_NODES, root.kind === ARRAY ? this.elementLimit + 1 : Infinity);
    return root;
  }

  private get elementLimit(): number {
    return this.recordPath === undefined ? MAX_WRAPPER_ELEMENTS : MAX_SEARCHED_ELEMENTS;
  }

  /** Consumes the node's value, adding up to `budget` nodes. Returns a short stand-in for its text. */
  private async fill(node: Outline, budget: number, limit?: number): Promise<string> {
    const end = this.nodeCount + budget;
    const isArray = node.kind === ARRAY;
    const isHeader = isArray && isHeaderName(node.name);
    const labels: (string | undefined)[] = [];
    let [sample, containers] = ['', 0];
    let hash: Hash | undefined;
    const hasRoom = (index: number, room: number): boolean =>
      this.nodeCount < end && index < (isArray ? this.elementLimit : room);
    const add = (key: string, index: number, kind: number): Outline => {
      this.nodeCount++;
      const child = new Outline(kind, key ? decodeKey(key) : String(index), index, node);
      node.children.push(child);
      return child;
    };
    const count = (key: string, text: string, kind: number): void => {
      node.isRangeIndex &&= key ? key === `"${node.length}"` : text === String(node.length);
      node.hasNumberKeys &&= isNumberOrDate(key.slice(1, -1));
      node.childKinds |= kind;
      node.length++;
      if (key) (hash ??= createHash('sha1')).update(key);
      else if (sample.length < SAMPLE_CHARACTERS) sample += sample ? `,${text}` : text;
    };
    await forEachChild(this.stream, {
      limit,
      visit: ({ key, index, text, kind }) => {
        if (hasRoom(index, MAX_SCALAR_MEMBERS) && !(kind & (ARRAY | OBJECT))) add(key, index, kind);
        if (isHeader && index <= this.maxColumns) labels.push(labelOf(text, kind));
        count(key, text, kind);
      },
      descend: ({ key, index }, firstChar) => {
        if (!isOpening(firstChar) || isHeader || !hasRoom(index, this.maxColumns + 1)) return undefined;
        return async () => {
          const child = add(key, index, kindOf(firstChar));
          const isDetailed = containers++ < MAX_DETAILED_MEMBERS || this.recordPath?.includes(child.name);
          // A part of what is left, so that later members are outlined too.
          const share = isDetailed && child.depth < MAX_DEPTH ? Math.floor((end - this.nodeCount) / 3) : 0;
          count(key, await this.fill(child, share), child.kind);
        };
      },
    });
    node.keyHash = hash?.digest('base64') ?? '';
    if (labels.length > 0 && labels.every((label) => label !== undefined)) node.labels = labels;
    if (!isArray) return '{}';
    if (node.childKinds & (ARRAY | OBJECT)) {
      const { rowKind, startsWithHeader } = RowSample.ofArray(`[${sample}]`);
      node.rows = { rowKind, startsWithHeader };
    }
    return `[${sample}]`;
  }
}

const kindOf = (opening: number): number => (opening === OPEN_ARRAY ? ARRAY : OBJECT);

/** A column's name, or an object that describes the column. */
function labelOf(text: string, kind: number): string | undefined {
  if (kind !== OBJECT) return text.startsWith('"') ? decodeKey(text) : text;
  const members = membersOf(text);
  const label = LABEL_KEYS.map((key) => members.get(`"${key}"`)).find(
    (value) => value?.startsWith('"') && value !== '""',
  );
  return label && decodeKey(label);
}
