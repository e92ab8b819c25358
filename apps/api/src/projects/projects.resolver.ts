import { Mutation, Query, Resolver } from '@nestjs/graphql';
import type { z } from 'zod';
import { type Caller, ProjectsService } from '#catalog';
import { NewProject, Project, ProjectChange } from '#contract';
import { CurrentCaller, Needs } from '../auth/auth.guard.js';
import { ByIdOrName, Repeatable } from '../graphql/arguments.js';
import { type RelayConnection, ConnectionArgs, connectionType, toConnection } from '../graphql/connection.js';
import { ArgsOf, objectType } from '../graphql/types-from-contract.js';

const CreateArgs = Repeatable.extend({ input: NewProject });
const ChangeArgs = ByIdOrName.extend({ input: ProjectChange });

@Resolver()
export class ProjectsResolver {
  constructor(private readonly service: ProjectsService) {}

  @Query(connectionType(Project))
  @Needs('OPERATOR')
  projects(@ArgsOf(ConnectionArgs) args: ConnectionArgs): Promise<RelayConnection<Project>> {
    return toConnection(args, (query) => this.service.list(query));
  }

  @Mutation(objectType(Project))
  @Needs('OPERATOR')
  createProject(
    @CurrentCaller() caller: Caller,
    @ArgsOf(CreateArgs) args: z.infer<typeof CreateArgs>,
  ): Promise<Project> {
    return this.service.create(caller, args.input, args.idempotencyKey);
  }

  @Mutation(objectType(Project), { description: 'Sets a project’s quotas.' })
  @Needs('OPERATOR')
  changeProject(@ArgsOf(ChangeArgs) { ref, input }: z.infer<typeof ChangeArgs>): Promise<Project> {
    return this.service.change(ref, input);
  }

  @Mutation(() => Boolean, { description: 'Deletes an empty project, with its keys.' })
  @Needs('OPERATOR')
  deleteProject(@CurrentCaller() caller: Caller, @ArgsOf(ByIdOrName) { ref }: ByIdOrName): Promise<boolean> {
    return this.service.delete(caller, ref).then(() => true);
  }
}
