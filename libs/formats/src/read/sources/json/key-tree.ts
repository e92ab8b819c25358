import { decodeKey } from './traverse.js';
import { OBJECT } from './scanner.js';

/** A key, or a position in rows that are arrays, with all that the file has had under it. */
export class KeyNode {
  readonly children: KeyNode[] = [];
  private readonly byName = new Map<string, KeyNode>();
  /** The key as it was first written, and the keys that last came first in it and next after it. */
  written = '';
  firstChild: KeyNode | undefined;
  nextSibling: KeyNode | undefined;
  /** For the same key a second time in one object. */
  private twin: KeyNode | undefined;
  private lastVisit = -1;
  kinds = 0;
  elementKinds = 0;
  /** Its objects are kept as JSON text, not taken apart. */
  isWhole = false;
  /** Its field in the scratch file, from 1. 0 if it has had no value. */
  field = 0;

  constructor(
    public name: string,
    readonly parent?: KeyNode,
    readonly depth: number = parent ? parent.depth + 1 : 0,
  ) {}

  get isFlattened(): boolean {
    return !this.isWhole && this.children.length > 0;
  }

  get isMixed(): boolean {
    return (this.kinds & ~OBJECT) !== 0;
  }

  get path(): string {
    return this.depth > 1 ? `${this.parent?.path}.${this.name}` : this.name;
  }

  /** The nodes under it that are columns, in first-seen order. */
  columns(): KeyNode[] {
    return this.children.flatMap((child) => (child.isFlattened ? child.columns() : [child]));
  }

  forgetFields(): void {
    this.field = 0;
    for (const child of this.children) child.forgetFields();
  }

  /** Adds a child even if the name is taken. */
  append(name: string): KeyNode {
    const child = new KeyNode(name, this);
    this.children.push(child);
    return child;
  }

  find(written: string): KeyNode | undefined {
    return this.byName.get(written.includes('\\') ? decodeKey(written) : written.slice(1, -1));
  }

  add(written: string): KeyNode {
    const child = this.append(decodeKey(written));
    // A copy, since a slice would keep the whole window of text alive.
    child.written = Buffer.from(written).toString();
    if (!this.byName.has(child.name)) this.byName.set(child.name, child);
    return child;
  }

  /** Itself, or the first twin that this visit has not used. Nothing if all are used. */
  claim(visit: number): KeyNode | undefined {
    if (this.lastVisit === visit) return this.twin?.claim(visit);
    this.lastVisit = visit;
    return this;
  }

  adoptTwin(twin: KeyNode): void {
    if (this.twin) this.twin.adoptTwin(twin);
    else this.twin = twin;
  }
}
