import { randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { AssayError, type NewWebhook, type Page, type PageQuery, quote, type Webhook } from '#contract';
import { DATABASE, type Database, SETTINGS, type Settings, type WebhookRow } from '#platform';
import { Idempotency } from '../common/idempotency.js';
import { newId } from '../common/ids.js';
import { pageArguments, toPage } from '../common/paging.js';
import { findById } from '../common/refs.js';
import { isAllowed } from './allow-list.js';

@Injectable()
export class WebhooksService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async create(projectId: string, request: NewWebhook, idempotencyKey?: string): Promise<Webhook> {
    const url = new URL(request.url);
    if (!isAllowed(url, this.settings.ASSAY_WEBHOOK_ALLOW_LIST)) {
      throw new AssayError(
        'FORBIDDEN',
        `Webhooks may not go to ${quote(url.href)}. Ask the operator to add it to ASSAY_WEBHOOK_ALLOW_LIST.`,
      );
    }
    const data = {
      id: newId('whk'),
      projectId,
      url: url.href,
      secret: `whsec_${randomBytes(32).toString('base64')}`,
    };
    return this.database.$transaction(async (tx) => {
      const earlier = await new Idempotency(projectId, idempotencyKey, { webhook: request }).claim(
        tx,
        data.id,
      );
      if (earlier)
        return toWebhook(
          await findById('webhook', earlier, () => tx.webhook.findUnique({ where: { id: earlier } })),
        );
      return { ...toWebhook(await tx.webhook.create({ data })), secret: data.secret };
    });
  }

  async list(projectId: string, query: PageQuery): Promise<Page<Webhook>> {
    return toPage(
      await this.database.webhook.findMany(pageArguments({ projectId }, query)),
      query.limit,
      toWebhook,
    );
  }

  async delete(projectId: string, id: string): Promise<void> {
    const { webhook } = this.database;
    await findById('webhook', id, () => webhook.findFirst({ where: { id, projectId } }));
    await webhook.deleteMany({ where: { id } });
  }
}

function toWebhook({ id, url, lastError, createdAt }: WebhookRow): Webhook {
  return { id, url, secret: null, lastError, createdAt: createdAt.toISOString() };
}
