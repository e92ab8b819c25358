import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { z } from 'zod';
import { Problem } from '#contract';

type JsonSchema = Record<string, unknown>;

export function buildOpenApi(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Assay')
    .setDescription('Upload a table, run jobs on it, and fetch the stored results.')
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: undefined })
    .build();
  const document = SwaggerModule.createDocument(app, base, {
    standardSchemaConverter: (schema) => convert(schema as z.ZodType),
  });
  Object.assign(document.components?.schemas ?? {}, convert(Problem).components);
  return document;
}

/** As inputs throughout: fields with a default stay optional, and responses stay open to new fields. */
function convert(schema: z.ZodType): { schema: JsonSchema; components: Record<string, JsonSchema> } {
  // Inside an array, so that a named schema becomes a component and a reference to it.
  const { items, $defs = {} } = z.toJSONSchema(z.array(schema), { io: 'input' });
  for (const component of Object.values($defs)) delete component.id;
  return { schema: items as JsonSchema, components: $defs };
}
