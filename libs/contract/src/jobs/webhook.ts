import { z } from 'zod';
import { pageOf } from '../common/page.js';
import { Id, named, Timestamp } from '../common/schema.js';

export const NewWebhook = named(
  'NewWebhook',
  z.strictObject({
    url: z
      .url({ protocol: /^https?$/ })
      .max(2000)
      .describe('It must be on the operator’s allow-list.'),
  }),
);
export type NewWebhook = z.infer<typeof NewWebhook>;

export const Webhook = named(
  'Webhook',
  z.object({
    id: Id,
    url: z.string(),
    secret: z
      .string()
      .nullable()
      .describe('Signs its messages. Only the response that creates the webhook has it.'),
    lastError: z.string().nullable().describe('Why the last delivery failed. Null after a success.'),
    createdAt: Timestamp,
  }),
  'A URL that is notified whenever a job of its project ends.',
);
export type Webhook = z.infer<typeof Webhook>;
export const WebhookPage = pageOf('WebhookPage', Webhook);
