import { Injectable } from '@nestjs/common';
import { sparkVersionOf, type TaskName, type TaskOutput } from '#compute';
import {
  checkColumnsForSpark,
  type Column,
  type JobInput,
  type JobSpec,
  runsOnSpark,
  unpackSpec,
} from '#contract';
import { SparkAccess } from '../access/spark-access.service.js';
import { ComputeService } from '../compute/compute.service.js';
import { HANDLERS, indexHandlers } from '../handlers/index.js';
import type { Compute } from '../handlers/job-handler.js';
import { InputResolver } from '../inputs/input-resolver.service.js';
import { schemasOf } from '../inputs/step-work.js';

interface CheckEngine {
  checkColumns?: (columns: readonly Column[]) => void;
  compute: Compute;
}

/** Refuses a spec that cannot work, without reading any data. */
@Injectable()
export class SpecChecker {
  private readonly handlers = indexHandlers(HANDLERS);

  constructor(
    private readonly resolver: InputResolver,
    private readonly compute: ComputeService,
    private readonly spark: SparkAccess,
  ) {}

  /** Returns what the spec's references mean now. */
  async check(projectId: string, spec: JobSpec): Promise<JobInput[]> {
    const { key, fields, descriptor } = unpackSpec(spec);
    const inputs = await this.resolver.resolve(projectId, fields, descriptor.reads);
    const engine = runsOnSpark(spec) ? await this.sparkEngine(projectId) : this.localEngine();
    const schemas = schemasOf(inputs, engine.checkColumns);
    await this.handlers[key].check?.(fields, { inputs, schemas, compute: engine.compute });
    return inputs.list;
  }

  private localEngine(): CheckEngine {
    return { compute: (task, input) => this.compute.check(task, input) };
  }

  private async sparkEngine(projectId: string): Promise<CheckEngine> {
    const spark = { target: await this.spark.forCheck(projectId) };
    return {
      checkColumns: checkColumnsForSpark,
      // A check on Spark returns nothing, since it is skipped if the cluster is slow.
      compute: <Name extends TaskName>(task: Name, input: object) =>
        this.compute.checkOnSpark(...sparkVersionOf(task, input, spark)) as Promise<TaskOutput<Name>>,
    };
  }
}
