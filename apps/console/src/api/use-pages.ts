import { useInfiniteQuery } from '@tanstack/react-query';
import { useEffect, useMemo } from 'react';
import type { ListPage, GraphqlCall } from './call.js';
import { cacheKeyOf, send } from './use-data.js';

export interface Pages<Node> {
  data: Node[] | undefined;
  error: Error | null;
  refetch: () => unknown;
  /** Null at the end of the list. */
  loadMore: (() => void) | null;
  isLoadingMore: boolean;
}

/** A list that grows by pages. The first `eagerPages` load automatically. */
export function usePages<Node>(
  call: GraphqlCall<{ page: ListPage<Node> }>,
  { eagerPages = 1, pollMs }: { eagerPages?: number; pollMs?: number } = {},
): Pages<Node> {
  const { data, error, refetch, hasNextPage, fetchNextPage, isFetching, isFetchingNextPage } =
    useInfiniteQuery({
      queryKey: [...cacheKeyOf(call), 'pages'],
      queryFn: async ({ pageParam: after, signal }) =>
        (await send({ ...call, variables: { ...call.variables, after } }, signal)).page,
      initialPageParam: null as string | null,
      getNextPageParam: ({ pageInfo }) => (pageInfo.hasNextPage ? pageInfo.endCursor : null),
      staleTime: 2000,
      refetchInterval: pollMs,
    });
  const wantsMore = hasNextPage && !isFetching && !error && (data?.pages.length ?? 0) < eagerPages;
  useEffect(() => {
    if (wantsMore) void fetchNextPage();
  }, [wantsMore, fetchNextPage, data]);
  const nodes = useMemo(() => data?.pages.flatMap((page) => page.nodes), [data]);
  const loadMore = hasNextPage ? () => void fetchNextPage() : null;
  return { data: nodes, error, refetch, loadMore, isLoadingMore: isFetchingNextPage };
}
