import { type ReactNode, useState } from 'react';
import { type IngestSpec, ReadOptions } from '#contract';
import type { Draft } from '../forms/drafts.js';
import { Form } from '../forms/field.js';
import { Group, SchemaFields } from '../forms/schema-fields.js';
import { ColumnNames } from '../forms/value-input.js';
import { SubmitRow } from '../jobs/submit-row.js';
import { useJobRun } from '../jobs/use-job-run.js';

const COMMON = [
  'delimiter',
  'headerRow',
  'encoding',
  'decimalMark',
  'dateFormat',
  'nullWords',
  'columnTypes',
];

interface ReadAgainProps {
  source: IngestSpec;
  columns: string[];
  /** The options of the previous read. */
  options: Draft;
}

/** Reads stored files again, so that a correction needs no second upload. */
export function ReadAgainForm({ source, columns, options: earlier }: ReadAgainProps): ReactNode {
  const [options, setOptions] = useState(earlier);
  const run = useJobRun('reading');
  const spec = { ingest: { ...source, options } };
  return (
    <Form onSubmit={() => run.start(spec)}>
      <ColumnNames value={columns}>
        <SchemaFields schema={ReadOptions} only={COMMON} value={options} onChange={setOptions} />
      </ColumnNames>
      <Group title="More options">
        <SchemaFields schema={ReadOptions} omit={COMMON} value={options} onChange={setOptions} />
      </Group>
      <SubmitRow run={run} spec={spec}>
        Read again
      </SubmitRow>
    </Form>
  );
}
