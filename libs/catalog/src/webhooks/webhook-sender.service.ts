import { createHmac } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { DATABASE, type Database, LOGGER, type Logger, SETTINGS, type Settings } from '#platform';
import { isAllowed } from './allow-list.js';

const MESSAGES_AT_ONCE = 20;
const MAX_TRIES = 10;
const BACKOFF_FACTOR = 3;
const MAX_REDIRECTS = 3;
const TIMEOUT_MS = 10_000;

interface Message {
  webhookId: string;
  jobId: string;
  body: string;
  tries: number;
  url: string;
  secret: string;
}

/** Delivers each message at least once, signed according to the Standard Webhooks specification. */
@Injectable()
export class WebhookSender {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async sendDue(): Promise<void> {
    // A claimed message becomes due again after a while, in case this process dies.
    const messages = await this.database.$queryRaw<Message[]>`
      UPDATE "WebhookMessage" m SET "tries" = m."tries" + 1, "dueAt" = now() + interval '30 seconds'
      FROM "Webhook" w
      WHERE w."id" = m."webhookId" AND (m."webhookId", m."jobId") IN (
        SELECT "webhookId", "jobId" FROM "WebhookMessage" WHERE "dueAt" <= now()
        ORDER BY "dueAt" LIMIT ${MESSAGES_AT_ONCE} FOR UPDATE SKIP LOCKED)
      RETURNING m."webhookId", m."jobId", m."body", m."tries", w."url", w."secret"`;
    await Promise.all(messages.map(async (message) => this.record(message, await this.post(message))));
  }

  /** Returns what went wrong, or null. */
  private async post({ webhookId, jobId, body, url, secret }: Message): Promise<string | null> {
    const [id, timestamp] = [`${webhookId}_${jobId}`, String(Math.floor(Date.now() / 1000))];
    const signature = createHmac('sha256', Buffer.from(secret.replace('whsec_', ''), 'base64'))
      .update(`${id}.${timestamp}.${body}`)
      .digest('base64');
    const headers = {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': timestamp,
      'webhook-signature': `v1,${signature}`,
    };
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    try {
      for (let target = new URL(url), redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
        if (!isAllowed(target, this.settings.ASSAY_WEBHOOK_ALLOW_LIST)) {
          return `${redirects > 0 ? 'A redirect leads to a URL that' : 'The URL'} is not on the allow-list.`;
        }
        const response = await fetch(target, { method: 'POST', headers, body, redirect: 'manual', signal });
        await response.body?.cancel();
        const location =
          response.status >= 300 && response.status < 400 ? response.headers.get('location') : null;
        if (location === null) return response.ok ? null : `The response status was ${response.status}.`;
        target = new URL(location, target);
      }
      return 'There were too many redirects.';
    } catch {
      return 'There was no response.';
    }
  }

  private async record({ webhookId, jobId, tries }: Message, lastError: string | null): Promise<void> {
    const where = { webhookId, jobId };
    await this.database.webhook.updateMany({ where: { id: webhookId }, data: { lastError } });
    if (lastError === null || tries >= MAX_TRIES) await this.database.webhookMessage.deleteMany({ where });
    else
      await this.database.webhookMessage.updateMany({
        where,
        data: { dueAt: new Date(Date.now() + BACKOFF_FACTOR ** (tries - 1) * 1000) },
      });
    if (lastError !== null && tries >= MAX_TRIES)
      this.logger.warn({ ...where, reason: lastError }, 'Gave up on a webhook message');
  }
}
