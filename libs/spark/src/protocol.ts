import protobuf from 'protobufjs';

// The fields of Spark Connect that Assay uses, by their numbers. Requests share their first two, and so do responses.
const MESSAGES = `syntax = "proto3";
  message User { string id = 1; }
  message Text { string text = 1; }
  message Digits { string text = 1; optional int32 precision = 2; optional int32 scale = 3; }
  message Literal {
    oneof kind {
      DataType null = 1; bool boolean = 3; int32 int = 6; int64 long = 7; double double = 11; Digits decimal = 12; string string = 13;
      int32 date = 16; int64 timestamp = 17;
    }
  }
  message Call { string name = 1; repeated Expression arguments = 2; }
  message Expression { Literal literal = 1; Call call = 3; Text sql = 4; }
  message Sql { string query = 1; map<string, Expression> named = 4; repeated Expression positional = 5; }
  message Files { string format = 1; string schema = 2; repeated string paths = 4; }
  message Read { Files files = 2; }
  message Project { Relation input = 1; repeated Expression expressions = 3; }
  message Relation { Read read = 2; Project project = 3; Sql sql = 10; }
  message Write { Relation input = 1; string format = 2; string path = 3; }
  message CreateView { Relation input = 1; string name = 2; bool replace = 4; }
  message Command { Write write = 2; CreateView createView = 3; }
  message Plan { Relation root = 1; Command command = 2; }

  message Plain {}
  message Decimal { optional int32 scale = 1; optional int32 precision = 2; }
  message Array { DataType element = 1; }
  message Member { string name = 1; DataType type = 2; }
  message Struct { repeated Member members = 1; }
  message DataType {
    oneof kind {
      Plain void = 1; Plain binary = 2; Plain boolean = 3; Plain byte = 4; Plain short = 5; Plain int = 6; Plain long = 7; Plain float = 8;
      Plain double = 9; Decimal decimal = 10; Plain string = 11; Plain date = 14; Plain timestamp = 15; Plain timestamp_ntz = 16;
      Array array = 20; Struct struct = 21; Plain map = 22; Plain variant = 25;
    }
  }

  message Reattach { bool isWanted = 1; }
  message Option { Reattach reattach = 1; }
  message ExecutePlanRequest {
    string sessionId = 1; User user = 2; Plan plan = 3; repeated Option options = 5; string operationId = 6; repeated string tags = 7;
    optional string serverId = 8;
  }
  message ReattachExecuteRequest {
    string sessionId = 1; User user = 2; string operationId = 3; optional string lastResponseId = 5; optional string serverId = 6;
  }
  message Batch { bytes data = 2; }
  message Stage { int64 taskCount = 2; int64 doneCount = 3; }
  message Progress { repeated Stage stages = 1; }
  message ExecutePlanResponse { Batch batch = 2; DataType schema = 7; string id = 13; Plain end = 14; Progress progress = 18; }

  message Question { Plan plan = 1; }
  message AnalyzePlanRequest { string sessionId = 1; User user = 2; Question schemaOf = 4; Question filesOf = 9; optional string serverId = 17; }
  message Schema { DataType type = 1; }
  message Paths { repeated string paths = 1; }
  message AnalyzePlanResponse { Schema schema = 2; Paths files = 7; }

  message Setting { string key = 1; optional string value = 2; }
  message Settings { repeated Setting settings = 1; }
  message Operation { Settings set = 1; }
  message ConfigRequest { string sessionId = 1; User user = 2; Operation operation = 3; optional string serverId = 8; }
  message ConfigResponse { string serverId = 4; }

  message ReleaseSessionRequest { string sessionId = 1; User user = 2; }
  message ReleaseSessionResponse {}`;

/** A literal has one key: its type's name, or `null` with its type. */
export type Expression =
  | { sql: { text: string } }
  | { literal: Record<string, unknown> }
  | { call: { name: string; arguments: Expression[] } };

export type Relation =
  | { sql: { query: string; named?: Record<string, Expression>; positional?: Expression[] } }
  | { read: { files: { format: 'parquet'; schema?: string; paths: string[] } } }
  | { project: { input: Relation; expressions: Expression[] } };

export type Command =
  | { write: { input: Relation; format: 'parquet'; path: string } }
  | { createView: { input: Relation; name: string; replace: true } };

export interface DataType {
  kind?: string;
  decimal?: { scale?: number; precision?: number };
  array?: { element: DataType };
  struct?: { members?: { name?: string; type: DataType }[] };
}

export interface Execution {
  id: string;
  end?: object;
  batch?: { data: Uint8Array };
  schema?: DataType;
  progress?: { stages?: { taskCount?: number; doneCount?: number }[] };
}

export interface Responses {
  ExecutePlan: Execution;
  ReattachExecute: Execution;
  AnalyzePlan: { schema: { type: DataType }; files?: { paths?: string[] } };
  Config: { serverId: string };
  ReleaseSession: object;
}

const { root } = protobuf.parse(MESSAGES, { keepCase: true });

/** The path of a call, and how its messages are written and read. */
export function method<Name extends keyof Responses>(
  name: Name,
): [path: string, write: (request: object) => Buffer, read: (bytes: Buffer) => Responses[Name]] {
  const request = root.lookupType(`${name}Request`);
  const response = root.lookupType(`${name === 'ReattachExecute' ? 'ExecutePlan' : name}Response`);
  return [
    `/spark.connect.SparkConnectService/${name}`,
    (message) => Buffer.from(request.encode(message).finish()),
    (bytes) => response.toObject(response.decode(bytes), { longs: Number, oneofs: true }) as Responses[Name],
  ];
}
