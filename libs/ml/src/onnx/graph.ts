import { type ElementType, int64s, type Tensor, TYPE_CODES } from './tensor.js';

/** The name of a tensor in a graph. */
export type Value = string;

/** Numbers are integers. */
export type Attribute = number | string | { ints: readonly number[] } | { strings: readonly string[] };

export interface Node {
  operator: string;
  inputs: Value[];
  output: Value;
  attributes: Record<string, Attribute>;
}

/** A graph input or output: one value per row, or `width` values if that is set. */
export interface Port {
  name: string;
  type: ElementType;
  width?: number;
  description?: string;
}

export interface Output extends Port {
  value: Value;
}

/** A computation, in the order in which it runs. */
export class Graph {
  readonly nodes: Node[] = [];
  readonly constants = new Map<Value, Tensor>();
  readonly inputs: Port[] = [];
  readonly outputs: Port[] = [];
  private readonly taken: Set<string>;
  private count = 0;

  /** `portNames` are reserved, so that no intermediate value takes one. */
  constructor(portNames: Iterable<string>) {
    this.taken = new Set(portNames);
  }

  input(port: Port): Value {
    this.inputs.push(port);
    return port.name;
  }

  output({ value, ...port }: Output): void {
    this.outputs.push(port);
    this.nodes.push({ operator: 'Identity', inputs: [value], output: port.name, attributes: {} });
  }

  constant(tensor: Tensor): Value {
    const name = this.newName('constant');
    this.constants.set(name, tensor);
    return name;
  }

  op(operator: string, operands: readonly (Value | Tensor)[], attributes: Node['attributes'] = {}): Value {
    const inputs = operands.map((operand) =>
      typeof operand === 'string' ? operand : this.constant(operand),
    );
    const output = this.newName(operator);
    this.nodes.push({ operator, inputs, output, attributes });
    return output;
  }

  cast(value: Value, type: ElementType): Value {
    return this.op('Cast', [value], { to: TYPE_CODES[type] });
  }

  gather(table: Value | Tensor, indexes: Value): Value {
    return this.op('Gather', [table, indexes]);
  }

  /** Drops the second axis, keeping what is at this index. A negative one counts from the end. */
  column(matrix: Value, index: number): Value {
    return this.op('Gather', [matrix, int64s(index)], { axis: 1 });
  }

  /** A vector as a matrix of one column. */
  toColumnMatrix(vector: Value): Value {
    return this.op('Unsqueeze', [vector, int64s([1])]);
  }

  concatColumns(matrices: readonly Value[]): Value {
    return this.op('Concat', matrices, { axis: 1 });
  }

  /** A scalar, repeated in the shape of a value. */
  filled(scalar: Tensor, like: Value): Value {
    return this.op('Expand', [scalar, this.op('Shape', [like])]);
  }

  private newName(stem: string): Value {
    let name: string;
    do name = `${stem}_${this.count++}`;
    while (this.taken.has(name));
    return name;
  }
}
