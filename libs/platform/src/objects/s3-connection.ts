import http from 'node:http';
import https from 'node:https';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, type ClientOptions } from 'minio';
import { hasCode, storeFailure, timedOut } from './failures.js';

export interface S3Settings {
  /** A URL with no path, such as `http://minio:9000`. */
  endpoint: string;
  /** The host that presigned URLs name. It is never contacted from here. */
  publicEndpoint?: string;
  accessKey: string;
  secretKey: string;
  bucket: string;
  region: string;
  /** How long a request may go without progress. 15 seconds unless set. */
  timeoutMs?: number;
}

const RETRY_DELAYS_MS = [100, 400];

export class S3Client extends Client {
  async partTimes(bucket: string, key: string, uploadId: string): Promise<Date[]> {
    return (await this.listParts(bucket, key, uploadId)).flatMap((part) => part.lastModified ?? []);
  }
}

function clientOptions(endpoint: string, { accessKey, secretKey, region }: S3Settings): ClientOptions {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol) || url.pathname !== '/') {
    throw new Error('An S3 endpoint must be an http or https URL with no path, such as http://minio:9000.');
  }
  return {
    endPoint: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port),
    useSSL: url.protocol === 'https:',
    accessKey,
    secretKey,
    // With the region given, the client never asks the server for it.
    region,
    // minio's own retries print to the console and leave the failed response open.
    retryOptions: { disableRetry: true },
  };
}

/** Adds what `minio` lacks: a time limit on every request, and retries that free their sockets. */
export class S3Connection {
  readonly bucket: string;
  readonly timeoutMs: number;
  /** For presigned URLs only. */
  readonly signer: Client;
  private readonly options: ClientOptions;

  constructor(settings: S3Settings) {
    this.bucket = settings.bucket;
    this.timeoutMs = settings.timeoutMs ?? 15_000;
    this.options = clientOptions(settings.endpoint, settings);
    this.signer = new Client(clientOptions(settings.publicEndpoint ?? settings.endpoint, settings));
  }

  /** The operation must be safe to repeat. */
  async call<T>(operation: (client: S3Client) => Promise<T>, timeoutMs = this.timeoutMs): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      const requests: http.ClientRequest[] = [];
      let status = 0;
      const request = (options: http.RequestOptions, onResponse: () => void): http.ClientRequest => {
        const sent = (this.options.useSSL ? https : http).request(
          { ...options, timeout: timeoutMs },
          onResponse,
        );
        requests.push(sent);
        sent.on('response', (response) => (status = response.statusCode ?? 0));
        return sent.on('timeout', () => sent.destroy(timedOut(timeoutMs)));
      };
      try {
        return await operation(
          new S3Client({ ...this.options, transport: { request: request as typeof http.request } }),
        );
      } catch (error) {
        for (const sent of requests) sent.destroy();
        const isRetryable = status >= 500 || status === 429 || hasCode(error, 'ECONNRESET', 'EPIPE');
        if (!isRetryable || attempt === RETRY_DELAYS_MS.length) throw storeFailure(error);
        await sleep(RETRY_DELAYS_MS[attempt]);
      }
    }
  }
}

/** Turns the S3 errors with these codes into `undefined`. */
export async function ignoring<T>(codes: string[], operation: Promise<T>): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (hasCode(error, ...codes)) return undefined;
    throw error;
  }
}
