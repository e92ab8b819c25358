import { GraphiQL, type GraphiQLProps } from 'graphiql';
import 'graphiql/style.css';
import { createClient } from 'graphql-ws';
import { createRoot } from 'react-dom/client';
import { keyStore } from '../api/session.js';
import './graphiql.css';

type Fetcher = GraphiQLProps['fetcher'];

const FIRST_QUERY = `# Requests carry your key.
{
  datasets {
    nodes {
      name
      version
      rowCount
    }
  }
}
`;

const authorization = (): Record<string, string> => ({ Authorization: `Bearer ${keyStore.get()}` });

const socket = createClient({
  url: `${location.origin.replace('http', 'ws')}/graphql`,
  connectionParams: authorization,
});

const fetcher: Fetcher = async (request, options) => {
  const isSubscription = options?.documentAST?.definitions.some(
    (definition) =>
      'operation' in definition &&
      String(definition.operation) === 'subscription' &&
      definition.name?.value === (request.operationName ?? undefined),
  );
  if (isSubscription) return socket.iterate(request) as Awaited<ReturnType<Fetcher>>;
  const headers = new Headers({ 'Content-Type': 'application/json', ...authorization() });
  for (const [name, value] of Object.entries(options?.headers ?? {})) headers.set(name, String(value));
  const response = await fetch('/graphql', { method: 'POST', headers, body: JSON.stringify(request) });
  return response.json() as Promise<Awaited<ReturnType<Fetcher>>>;
};

if (keyStore.get() === null) {
  location.replace('/');
} else {
  // "Open in GraphiQL" passes the call in the URL fragment, which no server sees.
  const given = new URLSearchParams(location.hash.slice(1));
  createRoot(document.getElementById('root') as HTMLElement).render(
    <GraphiQL
      fetcher={fetcher}
      defaultQuery={FIRST_QUERY}
      query={given.get('query') ?? undefined}
      variables={given.get('variables') ?? undefined}
    />,
  );
}
