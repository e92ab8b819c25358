import { decodeKey } from './traverse.js';
import { OBJECT } from './scanner.js';

/** A key, or an index in rows that are arrays, with the kinds of value and the nested keys seen under it. */
export class KeyNode {
  readonly children: KeyNode[] = [];
  private readonly byName = new Map<string, KeyNode>();
  /** The raw text of the key as first seen. The two links after it predict the next key from the previous record. */
  rawKey = '';
  firstChild: KeyNode | undefined;
  nextSibling: KeyNode | undefined;
  /** The node for a second occurrence of this key in one object. */
  private duplicate: KeyNode | undefined;
  private lastVisit = -1;
  kinds = 0;
  elementKinds = 0;
  /** Its objects are kept as JSON text, not flattened. */
  isKeptAsJson = false;
  /** Its field in the scratch file, from 1. 0 if it has had no value. */
  field = 0;

  constructor(
    public name: string,
    readonly parent?: KeyNode,
    readonly depth: number = parent ? parent.depth + 1 : 0,
  ) {}

  get isFlattened(): boolean {
    return !this.isKeptAsJson && this.children.length > 0;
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

  resetFields(): void {
    this.field = 0;
    for (const child of this.children) child.resetFields();
  }

  /** Adds a child even if the name is taken. */
  append(name: string): KeyNode {
    const child = new KeyNode(name, this);
    this.children.push(child);
    return child;
  }

  find(rawKey: string): KeyNode | undefined {
    return this.byName.get(rawKey.includes('\\') ? decodeKey(rawKey) : rawKey.slice(1, -1));
  }

  add(rawKey: string): KeyNode {
    const child = this.append(decodeKey(rawKey));
    // A copy, since a slice would keep the whole window of text alive.
    child.rawKey = Buffer.from(rawKey).toString();
    if (!this.byName.has(child.name)) this.byName.set(child.name, child);
    return child;
  }

  /** Returns this node, or its first duplicate that this visit has not used. Undefined if all are used. */
  claim(visit: number): KeyNode | undefined {
    if (this.lastVisit === visit) return this.duplicate?.claim(visit);
    this.lastVisit = visit;
    return this;
  }

  addDuplicate(duplicate: KeyNode): void {
    if (this.duplicate) this.duplicate.addDuplicate(duplicate);
    else this.duplicate = duplicate;
  }
}
