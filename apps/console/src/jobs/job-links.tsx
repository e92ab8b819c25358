import type { ReactNode } from 'react';
import type { JobState } from '../api/operations/jobs.js';
import { findByRef } from '../api/refs.js';
import { useDatasets, useModels } from '../api/use-catalog.js';
import { VersionLink } from '../ui/versioned.js';

export function JobInputs({ job }: { job: JobState }): ReactNode {
  const known = [...(useDatasets().data ?? []), ...(useModels().data ?? [])];
  return (
    <span className="row">
      {job.inputs.map(({ id, ref }, index) => {
        const input = findByRef(known, id);
        return input ? (
          <VersionLink key={index} to={input} />
        ) : (
          <span key={index} className="muted">
            {id.startsWith('upl_') ? 'An upload' : ref}
          </span>
        );
      })}
    </span>
  );
}

export function JobOutputs({ job: { dataset, model } }: { job: JobState }): ReactNode {
  return (
    <span className="row">
      {dataset && <VersionLink to={dataset} />}
      {model && <VersionLink to={model} />}
    </span>
  );
}
