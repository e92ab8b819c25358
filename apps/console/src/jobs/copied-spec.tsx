import type { ReactNode } from 'react';
import type { JobSpec } from '#contract';
import { getJobSpec } from '../api/operations/jobs.js';
import { withoutNulls } from '../api/selection.js';
import { useData } from '../api/use-data.js';
import { useParam } from '../shell/url-state.js';
import { Loaded } from '../ui/states.js';

/** Gives a form the spec of the job that `?like=ID` names, or an empty one. */
export function CopiedSpec({ children }: { children: (spec: JobSpec) => ReactNode }): ReactNode {
  const id = useParam('like');
  const query = useData(id ? getJobSpec({ id }) : null, { isFixed: true });
  return id ? <Loaded from={query}>{({ job }) => children(withoutNulls(job.spec))}</Loaded> : children({});
}
