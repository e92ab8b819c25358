import type { IncomingMessage } from 'node:http';
import { unwrapResolverError } from '@apollo/server/errors';
import type { ApolloDriverConfig } from '@nestjs/apollo';
import type { Request } from 'express';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Context } from 'graphql-ws';
import type { KeysService } from '#catalog';
import { explainFailure, type Logger } from '#platform';
import { queryLimits } from './query-limits.js';
import { RequestContext } from './request-context.js';

type SocketContext = Context<Record<string, unknown> | undefined, unknown>;

// Validation takes more than linear time in a document's length. Data belongs in variables.
const MAX_TOKENS = 50_000;

const CLIENT_ERRORS = new Set([
  'BAD_REQUEST',
  'BAD_USER_INPUT',
  'GRAPHQL_PARSE_FAILED',
  'GRAPHQL_VALIDATION_FAILED',
  'OPERATION_RESOLUTION_FAILURE',
  'PERSISTED_QUERY_NOT_SUPPORTED',
]);

export function graphqlOptions(keys: KeysService, logger: Logger): Omit<ApolloDriverConfig, 'driver'> {
  async function authenticate(authorization: unknown, request: IncomingMessage): Promise<RequestContext> {
    try {
      return new RequestContext(
        await keys.authenticateRequest(authorization),
        authorization,
        request as Request,
      );
    } catch (error) {
      const { message, status } = explainFailure(error);
      throw new GraphQLError(message, { originalError: error as Error, extensions: { http: { status } } });
    }
  }
  const authenticateSocket = ({
    connectionParams: params,
    extra,
  }: SocketContext): Promise<RequestContext> => {
    const { request } = extra as { request: IncomingMessage };
    return authenticate(
      params?.Authorization ?? params?.authorization ?? request.headers.authorization,
      request,
    );
  };
  const mayUseSocket = (socket: SocketContext): Promise<boolean> =>
    authenticateSocket(socket).then(Boolean, () => false);

  return {
    autoSchemaFile: true,
    sortSchema: true,
    graphiql: false,
    introspection: true,
    validationRules: [queryLimits],
    parseOptions: { maxTokens: MAX_TOKENS },
    persistedQueries: false,
    // Keys travel in a header that a browser never adds by itself.
    csrfPrevention: false,
    autoTransformHttpErrors: false,
    // Before anything is parsed or run, so introspection and nested fields are guarded too.
    context: ({ req }: { req: Request }) => authenticate(req.headers.authorization, req),
    subscriptions: { 'graphql-ws': { onConnect: mayUseSocket, context: authenticateSocket } as object },
    formatError: (formatted, error) => formatError(formatted, error, logger),
  };
}

function formatError(
  formatted: GraphQLFormattedError,
  error: unknown,
  logger: Logger,
): GraphQLFormattedError {
  const cause = (error as GraphQLError).originalError ?? unwrapResolverError(error);
  const isClientError =
    CLIENT_ERRORS.has(String(formatted.extensions?.code)) ||
    (cause instanceof GraphQLError && !formatted.path);
  if (isClientError) return { ...formatted, extensions: { code: 'INVALID_REQUEST' } };
  const failure = explainFailure(cause);
  if (failure.isRetryable) logger.error({ err: failure, path: formatted.path }, 'A GraphQL field failed');
  return { ...formatted, message: failure.message, extensions: { code: failure.code } };
}
