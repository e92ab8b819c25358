import { z } from 'zod';
import { Ref } from '../../common/names.js';
import { named } from '../../common/schema.js';
import { Engine } from '../../datasets/engine.js';
import { TableResult } from '../../datasets/table-result.js';
import { Cell, ColumnType } from '../../datasets/table.js';
import { defineJobKind } from '../job-kind.js';
import { SaveAs } from './shared-fields.js';

export const QuerySpec = named(
  'QuerySpec',
  z.strictObject({
    sql: z.string().min(1).max(1_000_000).describe('One SELECT, in the engine’s dialect.'),
    tables: z
      .array(named('QueryTable', z.strictObject({ alias: z.string().min(1).max(200), dataset: Ref })))
      .max(100),
    parameters: z
      .array(
        named(
          'QueryParameter',
          z.strictObject({
            name: z
              .string()
              .optional()
              .describe('For $name (on Spark, :name). Without it, for ? or $1, in order.'),
            value: Cell.optional(),
            type: ColumnType.optional().describe('By default, that of the JSON value.'),
          }),
        ),
      )
      .max(1000)
      .optional(),
    engine: Engine.default('DUCKDB'),
    saveAs: SaveAs,
  }),
);
export type QuerySpec = z.infer<typeof QuerySpec>;

export const query = defineJobKind({
  spec: QuerySpec,
  result: TableResult,
  reads: [{ type: 'dataset', field: 'tables.*.dataset' }],
  writes: [{ type: 'dataset', field: 'saveAs' }],
  queue: 'jobs',
  isReusable: true,
  engine: (spec) => spec.engine,
});
