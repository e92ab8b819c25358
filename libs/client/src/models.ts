import { Resource } from './collection.js';
import type { Transport } from './transport.js';
import type { Dependants, Model, Predictions, Row } from './types.js';

export class Models extends Resource<Model, { name?: string }> {
  constructor(transport: Transport) {
    super(transport, '/v1/models');
  }

  /** Up to 10,000 rows. For more, run a `predict` job. */
  predict(ref: string, rows: readonly Row[], { explain }: { explain?: boolean } = {}): Promise<Predictions> {
    return this.transport.json('POST', `${this.pathOf(ref)}/predict`, { body: { rows, explain } });
  }

  promote(ref: string): Promise<Model> {
    return this.transport.json('POST', `${this.pathOf(ref)}/promote`);
  }

  rollBack(name: string): Promise<Model> {
    return this.transport.json('POST', `${this.pathOf(name)}/rollback`);
  }

  dependants(ref: string): Promise<Dependants> {
    return this.transport.json('GET', `${this.pathOf(ref)}/dependants`);
  }

  /** The ONNX file is the response's body. */
  export(ref: string): Promise<Response> {
    return this.transport.send('GET', `${this.pathOf(ref)}/export`);
  }
}
