// Rewrites the committed GraphQL schema and OpenAPI document from what the service serves.
import { writeFileSync } from 'node:fs';
import { fetchSchemas } from '../test/support/schemas.js';
import { startService } from '../test/support/service.js';

const service = await startService();
try {
  for (const [path, text] of Object.entries(await fetchSchemas(service.url))) writeFileSync(path, text);
} finally {
  await service.remove();
}
