import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Job } from '#contract';
import { logCall } from '../api/call-log.js';
import type { FileCall } from '../api/call.js';
import { client } from '../api/session.js';
import { JobProgress } from '../jobs/job-progress.js';
import { goToOutput } from '../jobs/use-job-run.js';
import { useLiveJob } from '../jobs/use-live-job.js';
import { formatBytes } from '../text/numbers.js';
import { Button } from '../ui/button.js';
import { CallButton } from '../ui/call-button.js';
import { Card } from '../ui/layout.js';
import { ErrorNotice } from '../ui/states.js';
import { ReadAgainForm } from './read-again-form.js';

export interface UploadRequest {
  files: File[];
  name: string;
  append: boolean;
  key?: string[];
}

export interface Upload {
  send: (request: UploadRequest) => void;
  cancel: () => void;
  isSending: boolean;
  request: UploadRequest | undefined;
  bytes: [sent: number, total: number];
  job: Job | undefined;
  error: Error | null;
}

export function callOf({ files, name, append, key = [] }: UploadRequest): FileCall {
  const query = new URLSearchParams({ name, ...(append && { append: 'true' }), wait: '60' });
  for (const column of key) query.append('key', column);
  return { path: `/v1/datasets?${query}`, send: files.map((file) => file.name) };
}

export function useUpload(): Upload {
  const [bytes, setBytes] = useState<Upload['bytes']>([0, 1]);
  const abortController = useRef<AbortController>(null);
  const { mutate, reset, isPending, variables, data, error } = useMutation({
    mutationFn: ({ files, ...target }: UploadRequest) => {
      logCall(callOf({ files, ...target }));
      setBytes([0, files.reduce((sum, { size }) => sum + size, 0)]);
      const { signal } = (abortController.current = new AbortController());
      return client().datasets.startUpload(files, {
        ...target,
        signal,
        onProgress: (...sent) => setBytes(sent),
      });
    },
  });
  useEffect(() => {
    // Closing the tab would abort the upload.
    const listening = new AbortController();
    if (isPending) addEventListener('beforeunload', (event) => event.preventDefault(), listening);
    return () => listening.abort();
  }, [isPending]);
  const cancel = (): void => {
    abortController.current?.abort();
    reset();
  };
  return { send: mutate, cancel, isSending: isPending, request: variables, bytes, job: data, error };
}

function Ingest({ job: { id, spec } }: { job: Job }): ReactNode {
  const hasFailed = useLiveJob(id).data?.job.status === 'FAILED';
  return (
    <>
      <JobProgress id={id} onSuccess={goToOutput} />
      {hasFailed && spec.ingest && <ReadAgainForm source={spec.ingest} columns={[]} options={{}} />}
    </>
  );
}

export function UploadProgress({
  upload: {
    request,
    isSending,
    bytes: [sent, total],
    cancel,
    job,
    error,
  },
}: {
  upload: Upload;
}): ReactNode {
  if (!request) return null;
  return (
    <Card title={request.name} actions={<CallButton call={callOf(request)} />}>
      {isSending && (
        <div className="row">
          <span>
            Uploading: {formatBytes(sent)} of {formatBytes(total)}
          </span>
          <progress className="grow" aria-label="Upload" value={sent} max={total} />
          <Button onClick={cancel}>Cancel</Button>
        </div>
      )}
      <ErrorNotice error={error} />
      {job && <Ingest job={job} />}
    </Card>
  );
}
