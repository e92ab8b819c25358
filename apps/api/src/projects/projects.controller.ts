import { Controller, Delete, Get, Param, Patch, Post } from '@nestjs/common';
import { type Caller, ProjectsService } from '#catalog';
import { NewProject, type Page, PageQuery, Project, ProjectChange, ProjectPage } from '#contract';
import { CurrentCaller } from '../auth/auth.guard.js';
import { Endpoint } from '../http/endpoint.js';
import { BodyOf, IdempotencyKeyHeader, QueryOf } from '../http/request-parts.js';

@Controller('v1/projects')
export class ProjectsController {
  constructor(private readonly projects: ProjectsService) {}

  @Post()
  @Endpoint({
    id: 'createProject',
    summary: 'Make a project',
    needs: 'OPERATOR',
    response: Project,
    status: 201,
    idempotent: true,
  })
  create(
    @CurrentCaller() caller: Caller,
    @BodyOf(NewProject) project: NewProject,
    @IdempotencyKeyHeader() idempotencyKey?: string,
  ): Promise<Project> {
    return this.projects.create(caller, project, idempotencyKey);
  }

  @Get()
  @Endpoint({ id: 'projects', summary: 'List projects', needs: 'OPERATOR', response: ProjectPage })
  list(@QueryOf(PageQuery) query: PageQuery): Promise<Page<Project>> {
    return this.projects.list(query);
  }

  @Patch(':ref')
  @Endpoint({ id: 'changeProject', summary: 'Set a project’s quotas', needs: 'OPERATOR', response: Project })
  change(@Param('ref') ref: string, @BodyOf(ProjectChange) change: ProjectChange): Promise<Project> {
    return this.projects.change(ref, change);
  }

  @Delete(':ref')
  @Endpoint({ id: 'deleteProject', summary: 'Delete an empty project, with its keys', needs: 'OPERATOR' })
  delete(@CurrentCaller() caller: Caller, @Param('ref') ref: string): Promise<void> {
    return this.projects.delete(caller, ref);
  }
}
