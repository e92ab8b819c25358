import { Inject, Injectable } from '@nestjs/common';
import {
  type ApiKey,
  type ApiKeyFilter,
  AssayError,
  type NewApiKey,
  type Page,
  type PageQuery,
  type Viewer,
} from '#contract';
import { type ApiKeyRow, DATABASE, type Database } from '#platform';
import { Idempotency } from '../common/idempotency.js';
import { newId } from '../common/ids.js';
import { pageArguments, toPage } from '../common/paging.js';
import { findById, notFound } from '../common/refs.js';
import { CoalescedReads } from '../common/coalesced-reads.js';
import { RateLimiter } from './rate-limiter.service.js';
import { type Caller, requirePermission } from './caller.js';
import { ProjectsService } from './projects.service.js';
import { hashSecret, newSecret } from './secrets.js';

@Injectable()
export class KeysService {
  private readonly callers = new CoalescedReads<Caller>();

  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly projects: ProjectsService,
    private readonly limiter: RateLimiter,
  ) {}

  /** For a request: it counts against the key's rate limit. */
  async authenticateRequest(authorization: unknown): Promise<Caller> {
    const caller = await this.authenticate(authorization);
    await this.limiter.count(caller.keyId);
    return caller;
  }

  async authenticate(authorization: unknown): Promise<Caller> {
    const secret =
      typeof authorization === 'string' ? /^Bearer +(\S+) *$/i.exec(authorization)?.[1] : undefined;
    if (!secret) throw new AssayError('UNAUTHENTICATED', 'Send a key, as "Authorization: Bearer KEY".');
    const secretHash = hashSecret(secret);
    return this.callers.get(secretHash, async () => {
      const key = await this.database.apiKey.findUnique({
        where: { secretHash },
        select: { id: true, projectId: true, role: true, operator: true },
      });
      if (!key) throw new AssayError('UNAUTHENTICATED', 'This key is unknown or has been revoked.');
      return { keyId: key.id, projectId: key.projectId, role: key.role, operator: key.operator };
    });
  }

  async create(caller: Caller, request: NewApiKey, idempotencyKey?: string): Promise<ApiKey> {
    const projectId = await this.chooseProject(caller, request.project);
    const idempotency = new Idempotency(caller.projectId, idempotencyKey, { key: request });
    const id = newId('key');
    return this.database.$transaction(async (tx) => {
      const earlier = await idempotency.claim(tx, id);
      if (earlier)
        return toApiKey(
          await findById('key', earlier, () => tx.apiKey.findUnique({ where: { id: earlier } })),
        );
      const secret = newSecret();
      const data = { id, projectId, name: request.name, role: request.role, secretHash: hashSecret(secret) };
      return { ...toApiKey(await tx.apiKey.create({ data })), secret };
    });
  }

  async describe({ keyId: id, projectId }: Caller): Promise<Viewer> {
    const key = await findById('key', id, () => this.database.apiKey.findUnique({ where: { id } }));
    return { key: toApiKey(key), projectName: (await this.projects.get(projectId)).name };
  }

  async list(caller: Caller, query: PageQuery & ApiKeyFilter): Promise<Page<ApiKey>> {
    const projectId = await this.chooseProject(caller, query.project);
    const rows = await this.database.apiKey.findMany(pageArguments({ projectId }, query));
    return toPage(rows, query.limit, toApiKey);
  }

  async revoke(caller: Caller, id: string): Promise<void> {
    const { apiKey } = this.database;
    const where = caller.operator ? { id } : { id, projectId: caller.projectId };
    const key = await findById('key', id, () => apiKey.findFirst({ where }));
    if (key.operator) {
      throw new AssayError(
        'FORBIDDEN',
        'The operator’s key is replaced, not revoked: restart with a new ASSAY_ADMIN_KEY.',
      );
    }
    if ((await apiKey.deleteMany({ where })).count === 0) throw notFound('key', id);
  }

  private async chooseProject(caller: Caller, ref: string | undefined): Promise<string> {
    if (ref === undefined || ref === caller.projectId) return caller.projectId;
    if (!caller.operator && ref === (await this.projects.get(caller.projectId)).name) return caller.projectId;
    requirePermission(caller, 'OPERATOR');
    return (await this.projects.get(ref)).id;
  }
}

function toApiKey({ id, name, role, projectId, operator, createdAt }: ApiKeyRow): ApiKey {
  return { id, name, role, projectId, operator, secret: null, createdAt: createdAt.toISOString() };
}
