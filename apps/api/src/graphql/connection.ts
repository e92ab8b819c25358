import type { Type } from '@nestjs/common';
import { z } from 'zod';
import { named, type Page, PageLimit, PageQuery, typeName } from '#contract';
import { objectType } from './types-from-contract.js';

export const ConnectionArgs = z.strictObject({ first: PageLimit, after: PageQuery.shape.after });
export type ConnectionArgs = z.infer<typeof ConnectionArgs>;

const PageInfo = named(
  'PageInfo',
  z.object({
    hasNextPage: z.boolean(),
    hasPreviousPage: z.boolean().describe('Always false: lists are paged forwards only.'),
    startCursor: z.string().nullable(),
    endCursor: z.string().nullable(),
  }),
);

export interface RelayConnection<Node> {
  edges: { cursor: string; node: Node }[];
  nodes: Node[];
  pageInfo: z.infer<typeof PageInfo>;
}

/** The Relay connection type of a resource. */
export function connectionType(node: z.ZodObject): () => Type {
  const edge = named(`${typeName(node)}Edge`, z.object({ cursor: z.string(), node }));
  const shape = { edges: z.array(edge), nodes: z.array(node), pageInfo: PageInfo };
  return objectType(named(`${typeName(node)}Connection`, z.object(shape)));
}

export async function toConnection<Args extends ConnectionArgs, Node extends { id: string }>(
  { first, ...filters }: Args,
  list: (query: Omit<Args, 'first'> & { limit: number }) => Promise<Page<Node>>,
): Promise<RelayConnection<Node>> {
  const { items, next } = await list({ ...filters, limit: first });
  return {
    edges: items.map((node) => ({ cursor: node.id, node })),
    nodes: items,
    pageInfo: {
      hasNextPage: next !== null,
      hasPreviousPage: false,
      startCursor: items.at(0)?.id ?? null,
      endCursor: items.at(-1)?.id ?? null,
    },
  };
}
