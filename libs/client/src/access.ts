import { Collection } from './collection.js';
import type { Transport } from './transport.js';
import type { ApiKey, NewApiKey, Project, ProjectChange, Webhook } from './types.js';

export class Keys extends Collection<ApiKey, { project?: string }> {
  constructor(transport: Transport) {
    super(transport, '/v1/keys');
  }

  /** This is the only response that includes the key's secret. */
  create(key: NewApiKey): Promise<ApiKey> {
    return this.transport.json('POST', '/v1/keys', { body: key });
  }
}

export class Projects extends Collection<Project> {
  constructor(transport: Transport) {
    super(transport, '/v1/projects');
  }

  create(project: { name: string }): Promise<Project> {
    return this.transport.json('POST', '/v1/projects', { body: project });
  }

  change(ref: string, change: ProjectChange): Promise<Project> {
    return this.transport.json('PATCH', this.pathOf(ref), { body: change });
  }
}

export class Webhooks extends Collection<Webhook> {
  constructor(transport: Transport) {
    super(transport, '/v1/webhooks');
  }

  create(webhook: { url: string }): Promise<Webhook> {
    return this.transport.json('POST', '/v1/webhooks', { body: webhook });
  }
}
