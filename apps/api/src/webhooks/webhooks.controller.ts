import { Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { WebhooksService } from '#catalog';
import { NewWebhook, type Page, PageQuery, Webhook, WebhookPage } from '#contract';
import { ProjectId } from '../auth/auth.guard.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, IdempotencyKeyHeader, QueryOf } from '../http/request-parts.js';

@Controller('v1/webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: WebhooksService) {}

  @Post()
  @Endpoint({
    id: 'createWebhook',
    summary: 'Create a webhook for jobs that end',
    needs: 'ADMIN',
    response: Webhook,
    status: 201,
    idempotent: true,
  })
  create(
    @ProjectId() projectId: string,
    @BodyOf(NewWebhook) webhook: NewWebhook,
    @IdempotencyKeyHeader() idempotencyKey?: string,
  ): Promise<Webhook> {
    return this.webhooks.create(projectId, webhook, idempotencyKey);
  }

  @Get()
  @Endpoint({ id: 'webhooks', summary: 'List webhooks', needs: 'ADMIN', response: WebhookPage })
  list(@ProjectId() projectId: string, @QueryOf(PageQuery) query: PageQuery): Promise<Page<Webhook>> {
    return this.webhooks.list(projectId, query);
  }

  @Delete(':id')
  @Endpoint({ id: 'deleteWebhook', summary: 'Delete a webhook, and its unsent messages', needs: 'ADMIN' })
  delete(@ProjectId() projectId: string, @Param('id') id: string): Promise<void> {
    return this.webhooks.delete(projectId, id);
  }
}
