import type { Field as ArrowField } from '@uwdata/flechette';
import { z } from 'zod';
import { literal, type Session } from '#tables';

const PandasMetadata = z.object({
  index_columns: z.array(z.unknown()).default([]),
  columns: z
    .array(z.object({ field_name: z.unknown().optional(), numpy_type: z.unknown().optional() }))
    .default([]),
});
export type PandasMetadata = z.infer<typeof PandasMetadata>;

const SparkSchema = z.object({ fields: z.array(z.object({ name: z.string(), type: z.unknown() })) });

/** What the program that wrote a file says of its columns, beyond Parquet's own types. */
export interface WriterMetadata {
  arrowFields?: readonly ArrowField[];
  /** Set if the file has an Arrow schema that cannot be decoded. */
  hasBrokenArrowSchema?: boolean;
  pandas?: PandasMetadata;
  spark?: z.infer<typeof SparkSchema>;
}

const [ARROW, PANDAS, SPARK] = ['ARROW:schema', 'pandas', 'org.apache.spark.sql.parquet.row.metadata'];

/** Metadata that cannot be parsed is ignored, as other readers ignore it. */
function parseJson<T>(schema: z.ZodType<T>, json: string | null | undefined): T | undefined {
  try {
    return schema.parse(JSON.parse(json ?? ''));
  } catch {
    return undefined;
  }
}

export const parsePandasMetadata = (json: string | null | undefined): PandasMetadata | undefined =>
  parseJson(PandasMetadata, json);

export async function readWriterMetadata(session: Session, path: string): Promise<WriterMetadata> {
  const values = new Map(
    await session.rows<[string, string | null]>(`
      SELECT decode(key), try(decode(value)) FROM parquet_kv_metadata(${literal(path)})
      WHERE key IN (${[ARROW, PANDAS, SPARK].map(literal).join(', ')})`),
  );
  const arrow = values.get(ARROW);
  const arrowFields = arrow ? await arrowFieldsOf(arrow) : undefined;
  return {
    arrowFields,
    hasBrokenArrowSchema: values.has(ARROW) && !arrowFields,
    pandas: parsePandasMetadata(values.get(PANDAS)),
    spark: parseJson(SparkSchema, values.get(SPARK)),
  };
}

async function arrowFieldsOf(base64: string): Promise<ArrowField[] | undefined> {
  // Not the library itself: it is CommonJS, so once bundled a dynamic import of it has no named exports.
  const { decodeSchema } = await import('../arrow/decode-schema.js');
  try {
    return decodeSchema(Buffer.from(base64, 'base64')).schema.fields;
  } catch {
    return undefined;
  }
}
