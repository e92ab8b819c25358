import protobuf from 'protobufjs/minimal.js';
import { AssayError } from '#contract';
import type { Attribute, Graph, Node, Port } from './graph.js';
import { type Tensor, TYPE_CODES } from './tensor.js';

const IR_VERSION = 8;
const ML_DOMAIN = 'ai.onnx.ml';
const OPERATOR_SETS = { '': 18, [ML_DOMAIN]: 2 };
const ATTRIBUTE_TYPES = { int: 2, string: 3, ints: 7, strings: 8 };
const WIRE_TYPES = { varint: 0, lengthDelimited: 2 };
const MAX_MESSAGE_BYTES = 2 ** 31 - 1;

/** A protobuf message, in chunks, so that large arrays are copied once however deep they lie. */
type Message = Uint8Array[];

const lengthOf = (message: Message): number => message.reduce((total, chunk) => total + chunk.length, 0);

const tag = (field: number, wireType: number): protobuf.Writer =>
  protobuf.Writer.create().uint32((field << 3) | wireType);

const integer = (field: number, value: number): Message => [
  tag(field, WIRE_TYPES.varint).int64(value).finish(),
];

// Not `Writer.string`, which writes a lone surrogate as invalid UTF-8.
const text = (field: number, value: string): Message => nested(field, [Buffer.from(value)]);

function nested(field: number, ...fields: Message[]): Message {
  const body = fields.flat();
  const length = lengthOf(body);
  if (length > MAX_MESSAGE_BYTES) {
    throw new AssayError(
      'NOT_EXPORTABLE',
      'The model is larger than the 2 GB that an ONNX file can hold. Train it with fewer or smaller trees.',
    );
  }
  return [tag(field, WIRE_TYPES.lengthDelimited).uint32(length).finish(), ...body];
}

/** The bytes of a `ModelProto`. The field numbers throughout are those of onnx.proto. */
export function writeProtobuf(graph: Graph, name: string, metadata: Record<string, string>): Uint8Array {
  return Buffer.concat([
    ...integer(1, IR_VERSION),
    ...text(2, 'Assay'),
    ...nested(
      7,
      graph.nodes.flatMap((node) => nested(1, nodeProto(node))),
      text(2, name),
      [...graph.constants].flatMap(([value, tensor]) => nested(5, tensorProto(value, tensor))),
      graph.inputs.flatMap((port) => nested(11, valueInfoProto(port))),
      graph.outputs.flatMap((port) => nested(12, valueInfoProto(port))),
    ),
    ...Object.entries(OPERATOR_SETS).flatMap(([domain, version]) =>
      nested(8, text(1, domain), integer(2, version)),
    ),
    ...Object.entries(metadata).flatMap(([key, value]) => nested(14, text(1, key), text(2, value))),
  ]);
}

function nodeProto({ operator, inputs, output, attributes }: Node): Message {
  return [
    ...inputs.flatMap((input) => text(1, input)),
    ...text(2, output),
    ...text(4, operator),
    ...Object.entries(attributes).flatMap(([name, value]) => nested(5, text(1, name), attributeProto(value))),
    ...(operator === 'LabelEncoder' ? text(7, ML_DOMAIN) : []),
  ];
}

function attributeProto(value: Attribute): Message {
  const typed = (type: keyof typeof ATTRIBUTE_TYPES, content: Message): Message => [
    ...content,
    ...integer(20, ATTRIBUTE_TYPES[type]),
  ];
  if (typeof value === 'number') return typed('int', integer(3, value));
  if (typeof value === 'string') return typed('string', text(4, value));
  if ('ints' in value)
    return typed(
      'ints',
      value.ints.flatMap((item) => integer(8, item)),
    );
  return typed(
    'strings',
    value.strings.flatMap((item) => text(9, item)),
  );
}

function tensorProto(name: string, { type, dims, data }: Tensor): Message {
  const content = ArrayBuffer.isView(data)
    ? nested(9, [new Uint8Array(data.buffer, data.byteOffset, data.byteLength)])
    : data.flatMap((item) => text(6, item));
  return [
    ...dims.flatMap((size) => integer(1, size)),
    ...integer(2, TYPE_CODES[type]),
    ...text(8, name),
    ...content,
  ];
}

function valueInfoProto({ name, type, width, description }: Port): Message {
  const shape = nested(
    2,
    nested(1, text(2, 'rows')),
    width === undefined ? [] : nested(1, integer(1, width)),
  );
  return [
    ...text(1, name),
    ...nested(2, nested(1, integer(1, TYPE_CODES[type]), shape)),
    ...(description === undefined ? [] : text(3, description)),
  ];
}
