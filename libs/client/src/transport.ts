import { AssayError, errorFromResponse, parseOrNull, unreachableError } from './errors.js';

export interface ClientOptions {
  /** The service's address, such as http://127.0.0.1:3000. */
  url: string;
  key: string;
}

export type Query = Record<string, string | number | boolean | readonly string[] | null | undefined>;

export interface RequestOptions {
  query?: Query;
  body?: unknown;
  idempotencyKey?: string;
  signal?: AbortSignal;
}

/** Sends HTTP requests to one service, with one API key. */
export class Transport {
  readonly url: string;
  readonly headers: Record<string, string>;

  constructor({ url, key }: ClientOptions) {
    this.url = url.replace(/\/+$/, '');
    this.headers = { authorization: `Bearer ${key}` };
  }

  address(path: string, query: Query = {}): string {
    const search = new URLSearchParams();
    for (const [name, value] of Object.entries(query))
      for (const one of [value ?? []].flat()) search.append(name, String(one));
    return `${this.url}${path}${search.size > 0 ? '?' : ''}${search.toString()}`;
  }

  /** Returns a successful response with its body unread. Any other status throws. */
  async send(
    method: string,
    path: string,
    { query, body, idempotencyKey, signal }: RequestOptions = {},
  ): Promise<Response> {
    // URL normalization would drop such a segment, and the request would reach another route.
    if (/\/\.{0,2}(\/|$)/.test(path))
      throw new AssayError('INVALID_REQUEST', 'A name or id cannot be empty, "." or "..".');
    const headers = {
      ...(body !== undefined && { 'content-type': 'application/json' }),
      ...(idempotencyKey !== undefined && { 'idempotency-key': idempotencyKey }),
    };
    return this.fetch(this.address(path, query), { method, headers, body: JSON.stringify(body), signal });
  }

  async json<T>(method: string, path: string, call: RequestOptions = {}): Promise<T> {
    return this.read(await this.send(method, path, call), call.signal);
  }

  async fetch(
    address: string,
    init: Omit<RequestInit, 'headers'> & { headers: Record<string, string> },
  ): Promise<Response> {
    const response = await this.orUnreachable(
      fetch(address, { ...init, headers: { ...this.headers, ...init.headers } }),
      init.signal,
    );
    if (response.ok) return response;
    throw errorFromResponse(response.status, await this.orUnreachable(response.text(), init.signal));
  }

  async read<T>(response: Response, signal: AbortSignal | undefined): Promise<T> {
    const text = await this.orUnreachable(response.text(), signal);
    const body = parseOrNull<T>(text);
    if (body === null) throw errorFromResponse(response.status, text);
    return body;
  }

  private async orUnreachable<T>(work: Promise<T>, signal: AbortSignal | null | undefined): Promise<T> {
    try {
      return await work;
    } catch (error) {
      signal?.throwIfAborted();
      throw unreachableError(this.url, error);
    }
  }
}
