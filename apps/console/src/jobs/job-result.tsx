import type { ReactNode } from 'react';
import { descriptorOf, type DriftResult, type StepReport, TableResult } from '#contract';
import {
  getDrift,
  getEvaluation,
  getPromotion,
  getStepReports,
  type JobState,
} from '../api/operations/jobs.js';
import { getResult } from '../api/result-operation.js';
import { Evaluation } from '../models/evaluation.js';
import { OutliersReport } from '../outliers/outliers-report.js';
import { roundedCellText } from '../text/cells.js';
import { countOf, formatNumber } from '../text/numbers.js';
import { wordsOf } from '../text/words.js';
import { CodeBlock } from '../ui/code-block.js';
import { Badge } from '../ui/layout.js';
import { SimpleTable } from '../ui/simple-table.js';
import { ResultOf } from './result-of.js';

function Drift({ result }: { result: DriftResult }): ReactNode {
  return (
    <SimpleTable
      label="Drift"
      items={result.columns}
      columns={[
        { title: 'Column', cell: ({ name }) => name },
        {
          title: 'Finding',
          cell: ({ drifted, status }) => (
            <Badge tone={drifted ? 'warning' : 'plain'}>
              {status === 'COMPARED' ? (drifted ? 'Drifted' : 'Stable') : wordsOf(status)}
            </Badge>
          ),
        },
        { title: 'Why', cell: ({ reasons }) => reasons?.map(({ message }) => message).join(' ') },
        { title: 'Stability index', isRight: true, cell: ({ psi }) => formatNumber(psi) },
        {
          title: 'Mean before',
          isRight: true,
          cell: ({ referenceMean }) => roundedCellText(referenceMean ?? '–'),
        },
        { title: 'Mean now', isRight: true, cell: ({ mean }) => roundedCellText(mean ?? '–') },
      ]}
    />
  );
}

function effectsOf({ droppedRowCount, droppedColumns, unfitValueCount, learned }: StepReport): string {
  const effects = [
    droppedRowCount !== null && `Dropped ${countOf(droppedRowCount, 'row')}.`,
    droppedColumns.length > 0 && `Dropped ${droppedColumns.join(', ')}.`,
    unfitValueCount !== null && `${countOf(unfitValueCount, 'value')} did not fit.`,
    learned.length === 1 && `Learned ${roundedCellText(learned[0].value)}.`,
    learned.length > 1 && `Learned ${countOf(learned.length, 'value')}.`,
  ];
  return effects.filter(Boolean).join(' ');
}

/** For a kind with no view of its own. A stored output or a table already has its page. */
function AnyResult({ job }: { job: JobState }): ReactNode {
  const { result, resultIs } = descriptorOf(job.kind);
  if (resultIs || result === TableResult) return null;
  return (
    <ResultOf id={job.id} operation={getResult(result)}>
      {(fields) => <CodeBlock label="Result" text={JSON.stringify(fields, null, 2)} />}
    </ResultOf>
  );
}

/** What a job found, beyond the dataset or the model that it made. */
export function JobResult({ job }: { job: JobState }): ReactNode {
  const { id } = job;
  switch (job.kind) {
    case 'OUTLIERS':
      return <OutliersReport job={job} />;
    case 'DRIFT':
      return (
        <ResultOf id={id} operation={getDrift}>
          {(result) => <Drift result={result} />}
        </ResultOf>
      );
    case 'EVALUATE':
      return (
        <ResultOf id={id} operation={getEvaluation}>
          {(result) => <Evaluation result={result} />}
        </ResultOf>
      );
    case 'PROMOTE':
      return (
        <ResultOf id={id} operation={getPromotion}>
          {({ promoted, metric, evaluation }) => (
            <>
              <p className="notice">
                {promoted
                  ? 'It was promoted.'
                  : `It was not promoted: it is no better by ${wordsOf(metric)}.`}
              </p>
              {evaluation && <Evaluation result={evaluation} />}
            </>
          )}
        </ResultOf>
      );
    case 'TRANSFORM':
      return (
        <ResultOf id={id} operation={getStepReports}>
          {({ steps }) => (
            <SimpleTable
              label="Steps"
              items={steps}
              columns={[
                { title: 'Step', cell: ({ kind }, index) => `${index + 1}. ${wordsOf(kind)}` },
                { title: 'What it did', cell: effectsOf },
              ]}
            />
          )}
        </ResultOf>
      );
    default:
      return <AnyResult job={job} />;
  }
}
