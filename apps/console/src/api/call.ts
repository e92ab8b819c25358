/** A GraphQL operation with its variables: what is sent, and also what is shown for copying. */
export interface GraphqlCall<Data = unknown> {
  query: string;
  variables: object;
  /** Never set. It carries the type of the response. */
  data?: Data;
}

/** An upload or a download. Only REST carries files. */
export interface FileCall {
  path: string;
  send?: string[];
  saveAs?: string;
}

export type Call = GraphqlCall | FileCall;

export type Operation<Variables, Data> = ((variables: Variables) => GraphqlCall<Data>) & { query: string };

export function operation<Variables extends object, Data>(query: string): Operation<Variables, Data> {
  return Object.assign((variables: Variables) => ({ query, variables }), { query });
}

/** One page of a list, in GraphQL's cursor pagination format. */
export interface ListPage<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export const listPageOf = (fields: string): string =>
  `{ nodes { ${fields} } pageInfo { hasNextPage endCursor } }`;
