import { type CanActivate, createParamDecorator, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { type Caller, KeysService, type Permission, requirePermission } from '#catalog';

export type Access = Permission | 'NO_KEY';

/** What a route or a root field asks of the caller. One that does not say is refused to all. */
export const Needs = Reflector.createDecorator<Access>();

/** The request itself for REST, and the context for GraphQL, which has authenticated already. */
function requestOf(context: ExecutionContext): Partial<Request> & { caller?: Caller } {
  return context.getArgByIndex(context.getType<string>() === 'graphql' ? 2 : 0);
}

export const CurrentCaller = createParamDecorator((_data, context) => requestOf(context).caller);

export const ProjectId = createParamDecorator((_data, context) => requestOf(context).caller?.projectId);

@Injectable()
export class AuthGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly keys: KeysService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const needed = this.reflector.get<Access | undefined>(Needs.KEY, context.getHandler());
    if (!needed)
      throw new Error(
        `${context.getClass().name}.${context.getHandler().name} does not say who may call it.`,
      );
    if (needed === 'NO_KEY') return true;
    const request = requestOf(context);
    request.caller ??= await this.keys.authenticateRequest(request.headers?.authorization);
    requirePermission(request.caller, needed);
    return true;
  }
}
