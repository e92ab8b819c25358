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
      // The service may be on this machine, and so within reach when the internet is not.
      networkMode: 'always',
      // Sharing copies rows, and would lose a column named "__proto__".
      structuralSharing: false,
    },
    mutations: { networkMode: 'always' },
  },
});

export function send<Data>(call: GraphqlCall<Data>, signal?: AbortSignal): Promise<Data> {
  return client().graphql<Data>(call.query, call.variables, { signal });
}

interface DataOptions<Data> {
  /** The answer cannot change, as with the rows of one version. */
  isFixed?: boolean;
  /** Shows the last answer until the next has come. */
  keepsPrevious?: boolean;
  /** Milliseconds until it is asked again. */
  pollMs?: (data: Data | undefined) => number | false;
}

export const cacheKeyOf = (call: GraphqlCall | null, isFixed = false): unknown[] => [
  isFixed ? 'fixed' : 'changing',
  JSON.stringify(call),
];

/** The answer to a query. With null, nothing is asked. */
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
