import { parse, print } from 'graphql';
import type { ReactNode } from 'react';
import type { Call } from '../api/call.js';
import { curlOf } from '../api/curl.js';
import { CodeBlock } from './code-block.js';

export default function CallText({ call }: { call: Call }): ReactNode {
  const graphql = 'query' in call && {
    query: print(parse(call.query)),
    variables: JSON.stringify(call.variables, null, 2),
  };
  return (
    <>
      {graphql && (
        <div className="pair">
          <CodeBlock label="GraphQL" text={graphql.query} />
          <CodeBlock label="Variables" text={graphql.variables} />
        </div>
      )}
      <CodeBlock label="curl" text={curlOf(call, location.origin)} />
      <p className="row spread muted small">
        <span>
          Set <code>ASSAY_KEY</code> to your key first. {!graphql && 'Files go by REST, not by GraphQL.'}
        </span>
        {graphql && (
          <a href={`/graphiql#${new URLSearchParams(graphql)}`} target="_blank" rel="noreferrer">
            Open in GraphiQL
          </a>
        )}
      </p>
    </>
  );
}
