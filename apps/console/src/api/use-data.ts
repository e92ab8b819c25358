import {
  keepPreviousData,
  QueryCache,
  QueryClient,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import { AssayError } from '#client';
import type { GraphqlCall } from './call.js';
import { client, keyStore } from './session.js';
import { createStore } from './store.js';

/** Why the service ended the session, for the sign-in page. */
export const authErrorStore = createStore<Error | null>(null);

export const queryClient = new QueryClient({
  queryCache: new QueryCache({
    onError(error) {
      if (!(error instanceof AssayError && error.code === 'UNAUTHENTICATED')) return;
      authErrorStore.set(error);
      keyStore.set(null);
    },
  }),
  defaultOptions: {
    queries: {
      retry: (failures, error) => failures < 2 && error instanceof AssayError && error.isRetryable,
      // The service may be on this machine, and so reachable while the browser is offline.
      networkMode: 'always',
      // Structural sharing copies rows, and would lose a column named "__proto__".
      structuralSharing: false,
    },
    mutations: { networkMode: 'always' },
  },
});

export function send<Data>(call: GraphqlCall<Data>, signal?: AbortSignal): Promise<Data> {
  return client().graphql<Data>(call.query, call.variables, { signal });
}

interface DataOptions<Data> {
  /** The response cannot change, as with the rows of one version. */
  isFixed?: boolean;
  /** Shows the previous response until the next arrives. */
  keepsPrevious?: boolean;
  /** Milliseconds until the next poll. */
  pollMs?: (data: Data | undefined) => number | false;
}

export const cacheKeyOf = (call: GraphqlCall | null, isFixed = false): unknown[] => [
  isFixed ? 'fixed' : 'changing',
  JSON.stringify(call),
];

/** Runs a query and caches its response. With null, nothing is fetched. */
export function useData<Data>(
  call: GraphqlCall<Data> | null,
  { isFixed, keepsPrevious, pollMs }: DataOptions<Data> = {},
): UseQueryResult<Data> {
  return useQuery<Data>({
    queryKey: cacheKeyOf(call, isFixed),
    queryFn: ({ signal }) => send(call as GraphqlCall<Data>, signal),
    enabled: call !== null,
    staleTime: isFixed ? Infinity : 2000,
    placeholderData: keepsPrevious ? keepPreviousData : undefined,
    refetchInterval: pollMs && ((query) => pollMs(query.state.data)),
  });
}

export function refreshChangingData(): void {
  void queryClient.invalidateQueries({ queryKey: ['changing'] });
}
