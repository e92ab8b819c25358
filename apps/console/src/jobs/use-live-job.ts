import type { UseQueryResult } from '@tanstack/react-query';
import { createClient } from 'graphql-ws';
import { useEffect } from 'react';
import { hasEnded } from '#contract';
import { getJob, type JobState, watchJob } from '../api/operations/jobs.js';
import { keyStore } from '../api/session.js';
import { cacheKeyOf, queryClient, refreshChangingData, useData } from '../api/use-data.js';

// Some proxies block WebSockets, so an unfinished job is also polled.
const FALLBACK_POLL_MS = 4000;

const socket = createClient({
  url: `${location.origin.replace('http', 'ws')}/graphql`,
  connectionParams: () => ({ Authorization: `Bearer ${keyStore.get()}` }),
});

/** A job, kept up to date until it ends. */
export function useLiveJob(id: string | null): UseQueryResult<{ job: JobState }> {
  const jobQuery = useData(id === null ? null : getJob({ id }), {
    pollMs: (data) => (data && !hasEnded(data.job.status) ? FALLBACK_POLL_MS : false),
  });
  const isUnfinished = jobQuery.data !== undefined && !hasEnded(jobQuery.data.job.status);
  useEffect(() => {
    if (id === null || !isUnfinished) return undefined;
    const { query, variables } = watchJob({ id });
    const unsubscribe = socket.subscribe<{ job: JobState }>(
      { query, variables: { ...variables } },
      {
        next: ({ data }) => data && queryClient.setQueryData(cacheKeyOf(getJob({ id })), data),
        error: () => undefined,
        complete: () => undefined,
      },
    );
    return unsubscribe;
  }, [id, isUnfinished]);
  const hasSucceeded = jobQuery.data?.job.status === 'SUCCEEDED';
  useEffect(() => {
    if (hasSucceeded) refreshChangingData();
  }, [hasSucceeded]);
  return jobQuery;
}
