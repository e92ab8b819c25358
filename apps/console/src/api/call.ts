/** A GraphQL operation with its variables: what is sent, and also what is shown for copying. */
export interface GraphqlCall<Data = unknown> {
  query: string;
  variables: object;
  /** Never set. It carries the type of the answer. */
  data?: Data;
}

/** File bytes, which go by REST alone. */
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

export interface ListPage<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export const listPageOf = (fields: string): string =>
  `{ nodes { ${fields} } pageInfo { hasNextPage endCursor } }`;
