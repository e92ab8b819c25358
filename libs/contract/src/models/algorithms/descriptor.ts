import type { Task } from '../task.js';

interface BaseParam<Kind extends string, Value> {
  kind: Kind;
  default: Value;
  /** Shown in both APIs and in the console. Algorithms that share a parameter share its kind and description. */
  description?: string;
}

/** The limits also bound the range that a search may cover. */
export interface NumberParam extends BaseParam<'number' | 'integer', number> {
  min?: number;
  max?: number;
  /** Whether the limits themselves are invalid. */
  exclusive?: boolean;
}

export interface EnumParam extends BaseParam<'enum', string> {
  /** The name of the enum in both APIs. It has the values of every algorithm that takes the parameter. */
  typeName: string;
  /** The values that this algorithm accepts. */
  values: readonly string[];
}

export type Param = NumberParam | BaseParam<'boolean', boolean> | EnumParam;

export type ParamTable = Readonly<Record<string, Param>>;

export type ParamValue<Of = Param> = Of extends { values: readonly (infer Value)[] }
  ? Value
  : Of extends { kind: 'boolean' }
    ? boolean
    : number;

export interface Capabilities {
  /** Its models can be exported to ONNX. */
  onnx: boolean;
  /** Its models can say what each feature contributed to a prediction. */
  explanations: boolean;
  /** It trains in passes over the data, in memory that does not grow with the number of rows. */
  streaming: boolean;
}

/** What the APIs, the checks, model selection, the console and the CLI know about an algorithm. */
export interface AlgorithmDescriptor {
  /** A one-line description for the console. */
  summary: string;
  tasks: readonly Task[];
  params: ParamTable;
  capabilities: Capabilities;
  /** Null if AUTO does not try it. */
  auto: {
    /** AUTO tries low ranks first, and prefers them in a tie. Cheap algorithms have low ranks. */
    rank: number;
    /**
     * Settings that AUTO tries as well as the defaults, unless the spec sets one of their parameters or has a
     * search.
     */
    extraSettings?: readonly Readonly<Record<string, ParamValue>>[];
  } | null;
}
