import { Inject, Injectable } from '@nestjs/common';
import {
  AssayError,
  type Dependant,
  type Dependants,
  inputRefs,
  type JobSpec,
  kindsWhere,
  outputNames,
  quote,
  type VersionedType,
  type WorkflowJob,
} from '#contract';
import { DATABASE, type Database, type Transaction } from '#platform';
import { UNFINISHED } from '../common/in-use.js';

const MAX_PER_KIND = 100;
const MAX_NAMED = 10;
const DISPOSABLE_KINDS = kindsWhere((descriptor) => descriptor.isCancelledWithInput);

export interface Version {
  id: string;
  name: string | null;
  version: number | null;
}

/** Finds what would stop working without a dataset or a model, and what was made from it. */
@Injectable()
export class DependantsService {
  constructor(@Inject(DATABASE) private readonly database: Database) {}

  async list(projectId: string, type: VersionedType, resource: Version): Promise<Dependants> {
    const some = { select: { id: true, name: true }, orderBy: { id: 'desc' }, take: MAX_PER_KIND } as const;
    const datasets = await this.database.dataset.findMany({
      where: { projectId, inputIds: { has: resource.id } },
      ...some,
    });
    const models = await this.database.model.findMany({
      where: { projectId, datasetId: resource.id },
      ...some,
    });
    return {
      items: [
        ...(await this.needing(this.database, projectId, type, resource)),
        ...datasets.map((made) => ({ ...made, kind: 'DATASET', needsIt: false }) as const),
        ...models.map((made) => ({ ...made, kind: 'MODEL', needsIt: false }) as const),
      ],
    };
  }

  /** Cancels the jobs that are of no use without this input. Call it before the row is deleted. */
  async cancelDisposableJobs(tx: Transaction, id: string): Promise<void> {
    await tx.job.updateMany({
      where: { kind: { in: DISPOSABLE_KINDS }, status: UNFINISHED, inputIds: { has: id } },
      data: { status: 'CANCELLED', endedAt: new Date() },
    });
  }

  /** Call it after the row is deleted, in the same transaction. */
  async refuseIfNeeded(
    tx: Transaction,
    projectId: string,
    type: VersionedType,
    resource: Version,
    force: boolean,
  ): Promise<void> {
    const needing = await this.needing(tx, projectId, type, resource);
    const hasJobs = needing.some((dependant) => dependant.kind === 'JOB');
    if (!hasJobs && (force || needing.length === 0)) return;
    const named = needing
      .slice(0, MAX_NAMED)
      .map(({ kind, id, name }) => `the ${kind.toLowerCase()} ${name === null ? id : quote(name)}`);
    if (needing.length > MAX_NAMED) named.push(`and ${needing.length - MAX_NAMED} more`);
    const fix = hasJobs
      ? 'Wait for the unfinished jobs, or cancel them.'
      : 'Change or stop them first, or set force.';
    throw new AssayError('IN_USE', `These need this ${type}: ${named.join(', ')}. ${fix}`);
  }

  private async needing(
    tx: Transaction,
    projectId: string,
    type: VersionedType,
    resource: Version,
  ): Promise<Dependant[]> {
    const lost = await refsLostWith(tx, projectId, type, resource);
    const jobs = await tx.job.findMany({
      where: {
        projectId,
        status: UNFINISHED,
        kind: { notIn: DISPOSABLE_KINDS },
        inputIds: { has: resource.id },
      },
      select: { id: true },
      take: MAX_PER_KIND,
    });
    const workflows = (await tx.workflow.findMany({ where: { projectId, status: 'RUNNING' } })).filter(
      (row) => {
        const steps = JSON.parse(row.jobsJson) as WorkflowJob[];
        const outputs = steps.map((step) => (type === 'dataset' ? step.datasetId : step.modelId));
        return inputsOf(row.specsJson, type).some(
          (refs, position) =>
            steps[position].status === 'WAITING' &&
            (refs.some((ref) => lost.has(ref)) ||
              steps[position].dependsOn.some((other) => outputs[other] === resource.id)),
        );
      },
    );
    const schedules = (await tx.schedule.findMany({ where: { projectId } })).filter(({ specsJson }) =>
      inputsOf(specsJson, type)
        .flat()
        .some((ref) => lost.has(ref)),
    );
    const toDependants = (
      kind: Dependant['kind'],
      rows: readonly { id: string; name?: string }[],
    ): Dependant[] =>
      rows.slice(0, MAX_PER_KIND).map(({ id, name = null }) => ({ kind, id, name, needsIt: true }));
    return [
      ...toDependants('JOB', jobs),
      ...toDependants('WORKFLOW', workflows),
      ...toDependants('SCHEDULE', schedules),
    ];
  }
}

/** The references that would mean nothing without it. Its bare name is one only if no other version is left. */
async function refsLostWith(
  tx: Transaction,
  projectId: string,
  type: VersionedType,
  { id, name, version }: Version,
): Promise<Set<string>> {
  if (name === null) return new Set([id]);
  const where = { projectId, name, id: { not: id } };
  const others = await (type === 'dataset' ? tx.dataset.count({ where }) : tx.model.count({ where }));
  return new Set([id, `${name}@${version}`, ...(others === 0 ? [name] : [])]);
}

/** For each job of a list, the references that no earlier job of the list provides. */
function inputsOf(specsJson: string, type: VersionedType): string[][] {
  const provided = new Set<string | undefined>();
  return (JSON.parse(specsJson) as JobSpec[]).map((spec) => {
    const refs = inputRefs(spec)
      .filter((input) => input.type === type && !provided.has(input.ref))
      .map(({ ref }) => ref);
    provided.add(outputNames(spec)[type]);
    return refs;
  });
}
