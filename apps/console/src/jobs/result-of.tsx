import type { ReactNode } from 'react';
import type { ResultOperation } from '../api/result-operation.js';
import { useData } from '../api/use-data.js';
import { Loaded } from '../ui/states.js';

interface ResultProps<Result> {
  id: string;
  operation: ResultOperation<Result>;
  children: (result: Result) => ReactNode;
}

/** The result of a job that has succeeded. */
export function ResultOf<Result>({ id, operation, children }: ResultProps<Result>): ReactNode {
  return (
    <Loaded from={useData(operation({ id }), { isFixed: true })}>{({ job }) => children(job.result)}</Loaded>
  );
}
