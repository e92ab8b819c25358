import { Inject, Injectable } from '@nestjs/common';
import {
  AssayError,
  isId,
  Name,
  type NewProject,
  type Page,
  type PageQuery,
  type Project,
  type ProjectChange,
  quote,
} from '#contract';
import {
  DATABASE,
  type Database,
  OBJECT_STORE,
  type ObjectStore,
  type ProjectRow,
  type Transaction,
} from '#platform';
import { Idempotency } from '../common/idempotency.js';
import { newId } from '../common/ids.js';
import { pageArguments, toPage } from '../common/paging.js';
import { projectPrefix } from '../storage/object-keys.js';
import type { Caller } from './caller.js';

@Injectable()
export class ProjectsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(OBJECT_STORE) private readonly objects: ObjectStore,
  ) {}

  async get(ref: string, tx: Transaction = this.database): Promise<Project> {
    const where = isId(ref) ? { id: ref } : Name.safeParse(ref).success && { name: ref };
    const row = where && (await tx.project.findUnique({ where }));
    if (!row) throw new AssayError('NOT_FOUND', `There is no project ${quote(ref)}.`);
    return toProject(row);
  }

  create(caller: Caller, { name }: NewProject, idempotencyKey?: string): Promise<Project> {
    const idempotency = new Idempotency(caller.projectId, idempotencyKey, { project: name });
    const id = newId('prj');
    return this.database.$transaction(async (tx) => {
      const earlier = await idempotency.claim(tx, id);
      if (earlier) return this.get(earlier, tx);
      const [row] = await tx.project.createManyAndReturn({ data: { id, name }, skipDuplicates: true });
      if (!row) throw new AssayError('ALREADY_EXISTS', `There is a project ${quote(name)} already.`);
      return toProject(row);
    });
  }

  async list(query: PageQuery): Promise<Page<Project>> {
    return toPage(await this.database.project.findMany(pageArguments({}, query)), query.limit, toProject);
  }

  async change(ref: string, data: ProjectChange): Promise<Project> {
    const { id } = await this.get(ref);
    await this.database.project.updateMany({ where: { id }, data });
    return this.get(id);
  }

  /** Only an empty project: one mistaken call must not be able to destroy a team's data. */
  async delete(caller: Caller, ref: string): Promise<void> {
    const { id } = await this.get(ref);
    if (id === caller.projectId)
      throw new AssayError('IN_USE', 'The operator’s own project cannot be deleted.');
    await this.database.$transaction(async (tx) => {
      await tx.$executeRaw`SELECT 1 FROM "Project" WHERE "id" = ${id} FOR UPDATE`;
      const where = { projectId: id };
      const datasets = await tx.dataset.count({ where });
      const models = await tx.model.count({ where });
      const jobs = await tx.job.count({ where: { ...where, endedAt: null } });
      if (datasets + models + jobs > 0) {
        throw new AssayError(
          'IN_USE',
          `The project holds ${datasets} datasets, ${models} models and ${jobs} unfinished jobs. Delete them first.`,
        );
      }
      // First, since the sweeper looks only in projects that exist.
      await this.objects.deletePrefix(projectPrefix(id));
      await tx.project.deleteMany({ where: { id } });
    });
  }
}

function toProject({
  id,
  name,
  maxJobs,
  maxStorageMb,
  mayUseSpark,
  storedBytes,
  createdAt,
}: ProjectRow): Project {
  return {
    id,
    name,
    maxJobs,
    maxStorageMb,
    mayUseSpark,
    storedBytes: Number(storedBytes),
    createdAt: createdAt.toISOString(),
  };
}
