import { randomUUID } from 'node:crypto';
import { Client, credentials, Metadata, type ServiceError } from '@grpc/grpc-js';
import { tableFromIPC } from '@uwdata/flechette';
import { parseAddress } from './address.js';
import { type Field, fieldsOf } from './data-types.js';
import { explainFailure, isNetworkError } from './errors.js';
import { type Command, type Execution, method, type Relation, type Responses } from './protocol.js';

export interface SparkTarget {
  url: string;
  /** A UUID. Whoever has it can end the session's work, from any process. */
  sessionId: string;
  /** Sessions that may still be doing the same work for a worker that is gone. */
  earlierSessionIds?: string[];
  /** Shown in Spark's web UI. */
  tag: string;
}

type Progress = (fraction: number) => void;

const TIMEOUT_MS = 20_000;
const HEARTBEAT_MS = 5000;
const RECONNECT_MS = 8000;
const MAX_CONSECUTIVE_DISCONNECTS = 3;
const NO_CHANGE = { operation: { set: {} } };
const CHANNEL = { 'grpc.max_receive_message_length': 2 ** 28, 'grpc.enable_retries': 0 };
const EXACT_VALUES = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };

/** One session of Spark Connect. */
export class SparkSession {
  private readonly client: Client;
  private readonly token: string | undefined;
  private readonly identity: { sessionId: string; user: { id: string }; serverId?: string };

  constructor(private readonly target: SparkTarget) {
    const { address, usesTls, token, user } = parseAddress(target.url);
    this.client = new Client(
      address,
      usesTls ? credentials.createSsl() : credentials.createInsecure(),
      CHANNEL,
    );
    this.token = token;
    this.identity = { sessionId: target.sessionId, user: { id: user } };
  }

  /** The first call opens the session. Later calls fail if the server has since made another under its id. */
  async configure(given: Record<string, string>, timeoutMs: number = TIMEOUT_MS): Promise<void> {
    const settings = Object.entries(given).map(([key, value]) => ({ key, value }));
    const { serverId } = await this.call('Config', { operation: { set: { settings } } }, timeoutMs);
    this.identity.serverId = serverId;
  }

  async describe(root: Relation): Promise<Field[]> {
    const { schema } = await this.call('AnalyzePlan', { schemaOf: { plan: { root } } });
    return fieldsOf(schema.type);
  }

  async filesOf(root: Relation): Promise<string[]> {
    const { files } = await this.call('AnalyzePlan', { filesOf: { plan: { root } } });
    return files?.paths ?? [];
  }

  /** All of a small result. Decimals come as their digits, dates in milliseconds and timestamps in microseconds. */
  async collect(root: Relation, onProgress?: Progress): Promise<{ fields: Field[]; rows: unknown[][] }> {
    let fields: Field[] = [];
    const rows: unknown[][] = [];
    for await (const { schema, batch } of this.execute({ root }, onProgress)) {
      if (schema) fields = fieldsOf(schema);
      if (!batch) continue;
      // A copy, since typed arrays over it must be aligned.
      const { numRows, children } = tableFromIPC(new Uint8Array(batch.data), EXACT_VALUES);
      for (let row = 0; row < numRows; row++) rows.push(children.map((column): unknown => column.at(row)));
    }
    return { fields, rows };
  }

  async runCommand(command: Command, onProgress?: Progress): Promise<void> {
    for await (const _response of this.execute({ command }, onProgress));
  }

  /** Stops whatever the session is running, and forgets its views. */
  async release(timeoutMs: number): Promise<void> {
    await this.call('ReleaseSession', {}, timeoutMs);
  }

  close(): void {
    this.client.close();
  }

  /**
   * Runs a plan, and reattaches when its stream ends early: Spark ends one every few minutes, and the network may at
   * any time. The next stream resumes after the last response. Spark abandons work that has had no stream for five
   * minutes.
   */
  private async *execute(plan: object, onProgress?: Progress): AsyncGenerator<Execution> {
    const operationId = randomUUID();
    const options = [{ reattach: { isWanted: true } }];
    let responses = this.stream('ExecutePlan', { operationId, plan, options, tags: [this.target.tag] });
    for (
      let lastResponseId, disconnects = 0;
      ;
      responses = this.stream('ReattachExecute', { operationId, lastResponseId })
    ) {
      try {
        for await (const response of responses) {
          if (response.end) return;
          [lastResponseId, disconnects] = [response.id, 0];
          reportProgress(response, onProgress);
          yield response;
        }
      } catch (error) {
        if (!isServiceError(error)) throw error;
        if (!isNetworkError(error) || ++disconnects > MAX_CONSECUTIVE_DISCONNECTS)
          throw explainFailure(error);
        await this.call('Config', NO_CHANGE, RECONNECT_MS, true);
      }
    }
  }

  private async *stream(name: 'ExecutePlan' | 'ReattachExecute', fields: object): AsyncGenerator<Execution> {
    const call = this.client.makeServerStreamRequest(
      ...method(name),
      { ...this.identity, ...fields },
      this.metadata(),
    );
    const stopHeartbeat = this.startHeartbeat(() => call.cancel());
    try {
      yield* call as AsyncIterable<Execution>;
    } finally {
      stopHeartbeat();
      // A stream that is cancelled before its end emits an error, which is ignored.
      call.on('error', () => undefined).cancel();
    }
  }

  private metadata(waitForReady: boolean = false): Metadata {
    const metadata = new Metadata({ waitForReady });
    if (this.token) metadata.set('authorization', `Bearer ${this.token}`);
    return metadata;
  }

  /**
   * For a call without a deadline, a heartbeat tells slow work from a frozen server. Spark would refuse gRPC's
   * keepalive pings as too frequent.
   */
  private startHeartbeat(onNoResponse: () => void): () => void {
    const timer = setInterval(
      () => void this.call('Config', NO_CHANGE, TIMEOUT_MS).catch(onNoResponse),
      HEARTBEAT_MS,
    );
    return () => clearInterval(timer);
  }

  private call<Name extends keyof Responses>(
    name: Name,
    fields: object,
    timeoutMs?: number,
    waitsForServer?: boolean,
  ): Promise<Responses[Name]> {
    return new Promise((resolve, reject) => {
      const options = timeoutMs === undefined ? {} : { deadline: Date.now() + timeoutMs };
      const request = { ...this.identity, ...fields };
      const call = this.client.makeUnaryRequest(
        ...method(name),
        request,
        this.metadata(waitsForServer),
        options,
        (error, response) => {
          stopHeartbeat?.();
          if (error) reject(explainFailure(error));
          else resolve(response as Responses[Name]);
        },
      );
      const stopHeartbeat = timeoutMs === undefined ? this.startHeartbeat(() => call.cancel()) : undefined;
    });
  }
}

const isServiceError = (error: unknown): error is ServiceError =>
  typeof (error as Partial<ServiceError>).details === 'string';

function reportProgress({ progress }: Execution, onProgress: Progress | undefined): void {
  const total = (count: 'taskCount' | 'doneCount'): number =>
    (progress?.stages ?? []).reduce((sum, stage) => sum + (stage[count] ?? 0), 0);
  if (total('taskCount') > 0) onProgress?.(total('doneCount') / total('taskCount'));
}
