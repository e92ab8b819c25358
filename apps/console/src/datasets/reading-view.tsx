import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Dataset, FileReading } from '#contract';
import { getRejectedRows, getRows } from '../api/operations/datasets.js';
import { getJobSpec } from '../api/operations/jobs.js';
import { pathOf, refOf } from '../api/refs.js';
import { withoutNulls } from '../api/selection.js';
import { useData } from '../api/use-data.js';
import { DataTable } from '../rows/data-table.js';
import { countOf, formatCount } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { Button } from '../ui/button.js';
import { Card, Facts } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { Empty, Loaded, Loading, Warnings } from '../ui/states.js';
import { useFirstFew } from '../ui/use-first-few.js';
import { ReadAgainForm } from './read-again-form.js';

const DELIMITERS = new Map([
  [',', 'Comma'],
  [';', 'Semicolon'],
  ['\t', 'Tab'],
  [' ', 'Spaces'],
]);

function FileCard({ file }: { file: FileReading }): ReactNode {
  return (
    <Card title={file.name ?? 'The file'}>
      <Facts
        facts={[
          ['Format', wordsOf(file.format)],
          ['Compression', file.compression],
          ['Sheet', file.sheet],
          ['Encoding', file.encoding],
          ['Delimiter', DELIMITERS.get(file.delimiter ?? '') ?? file.delimiter],
          ['Quote', file.quote],
          ['Header row', file.headerRow === 0 ? 'None' : file.headerRow],
          ['Data from row', file.dataRow],
          ['Spaces', file.trimmed ? 'Trimmed' : null],
          ['Rows read', formatCount(file.rowCount)],
          ['Set aside', formatCount(file.rejectedRowCount)],
        ]}
      />
      {file.skipped.map(({ kind, count, firstLine, text }) => (
        <div key={kind} className="code-block">
          <h3>
            {wordsOf(kind)}: skipped {countOf(count, 'line')}, from line {firstLine}
          </h3>
          {text.join('').trim() && <pre tabIndex={0}>{text.join('\n')}</pre>}
        </div>
      ))}
    </Card>
  );
}

function RejectedRows({ dataset }: { dataset: Dataset }): ReactNode {
  const [after, setAfter] = useState<string>();
  const page = useData(getRejectedRows({ ref: refOf(dataset), after }), { isFixed: true });
  return (
    <Card title="Rows that were set aside" note="They are not in the table.">
      <Loaded from={page}>
        {({
          dataset: {
            rejected: { items, next },
          },
        }) => (
          <>
            <SimpleTable
              label="Rejected rows"
              items={items}
              columns={[
                { title: 'Line', cell: ({ file, line }) => `${file ?? ''} ${line}` },
                { title: 'Why', cell: ({ reason }) => reason },
                { title: 'Text', cell: ({ text }) => <code>{text}</code> },
              ]}
            />
            {(next ?? after) && (
              <div className="row">
                <Button onClick={() => setAfter(next ?? undefined)}>
                  {next ? 'Next' : 'Back to the first'}
                </Button>
              </div>
            )}
          </>
        )}
      </Loaded>
    </Card>
  );
}

export default function ReadingView({ dataset }: { dataset: Dataset }): ReactNode {
  const { reading } = dataset;
  const ref = refOf(dataset);
  const first = useData(reading && getRows({ ref, limit: 5 }), { isFixed: true });
  const earlier = useData(reading && getJobSpec({ id: dataset.jobId }), { isFixed: true });
  const [files, moreFiles] = useFirstFew(reading?.files ?? [], 3);
  const [notes, moreNotes] = useFirstFew(reading?.columns ?? [], 10);
  if (!reading) {
    return (
      <Empty icon="upload" title="A job made this table, not a file">
        <Link href={`${pathOf(dataset.id)}/lineage`}>See where it came from</Link>
      </Empty>
    );
  }
  return (
    <>
      <Warnings warnings={dataset.warnings} />
      {files.map((file, index) => (
        <FileCard key={index} file={file} />
      ))}
      {moreFiles}
      <Loaded from={first}>{({ dataset: { rows } }) => <DataTable label="First rows" {...rows} />}</Loaded>
      {notes.length > 0 && (
        <SimpleTable
          label="How values were read"
          items={notes}
          columns={[
            { title: 'Column', cell: ({ column }) => column },
            { title: 'Decimal mark', cell: ({ decimalMark }) => <code>{decimalMark}</code> },
            { title: 'Date format', cell: ({ dateFormat }) => <code>{dateFormat}</code> },
            { title: 'Read as missing', cell: ({ nullWords }) => nullWords.join(', ') },
            { title: 'Notes', cell: (column) => column.notes.join(' ') },
          ]}
        />
      )}
      {moreNotes}
      {reading.rejectedRowCount > 0 && <RejectedRows dataset={dataset} />}
      {reading.replacedRowCount ? (
        <p className="muted">
          Appends with a key have replaced {countOf(reading.replacedRowCount, 'row')}, so the files cannot be
          read again.
        </p>
      ) : null}
      {dataset.uploadIds.length > 0 && !reading.replacedRowCount && (
        <Card
          title="Correct it"
          note="Fill in only what Assay got wrong. The stored file is read again, as a new version."
        >
          {earlier.isPending ? (
            <Loading />
          ) : (
            <ReadAgainForm
              source={{ dataset: ref }}
              columns={dataset.columns.map(({ name }) => name)}
              options={withoutNulls(earlier.data?.job.spec.ingest?.options ?? {})}
            />
          )}
        </Card>
      )}
    </>
  );
}
