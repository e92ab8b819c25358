import { Injectable } from '@nestjs/common';
import { AssayError, type ImpliedInput, type InputType, type JobInput, type Read, refsIn } from '#contract';
import { DatasetsService } from '../datasets/datasets.service.js';
import { Histories } from '../datasets/histories.service.js';
import { ModelsService } from '../models/models.service.js';
import { UploadsService } from '../uploads/uploads.service.js';
import { type InputRecords, pinnedId, ResolvedInputs } from './resolved-inputs.js';

type Loaders = { [Type in InputType]: (projectId: string, ref: string) => Promise<InputRecords[Type]> };

/** The one place where a spec's references are looked up: for a submission, an attempt, or a preview. */
@Injectable()
export class InputResolver {
  private readonly loaders: Loaders;

  constructor(
    datasets: DatasetsService,
    models: ModelsService,
    uploads: UploadsService,
    private readonly histories: Histories,
  ) {
    this.loaders = {
      dataset: (projectId, ref) => datasets.get(projectId, ref),
      model: (projectId, ref) => models.get(projectId, ref),
      upload: async (projectId, id) => ({ id, files: await uploads.completeFiles(projectId, id) }),
    };
  }

  /** An attempt passes its job's `inputs` as `pinned`, so that a name means the version that it meant at submission. */
  async resolve<Spec extends object>(
    projectId: string,
    spec: Spec,
    reads: readonly Read<Spec>[],
    pinned: readonly JobInput[] = [],
  ): Promise<ResolvedInputs> {
    const inputs = new ResolvedInputs();
    const load = async (type: InputType, ref: string): Promise<void> => {
      if (inputs.find(type, ref)) return;
      inputs.add(type, ref, await this.loaders[type](projectId, pinnedId(pinned, type, ref) ?? ref));
    };
    for (const read of reads) {
      for (const ref of refsIn(spec, read)) {
        await load(read.type, ref);
        // What a dataset implies depends on all its uploads.
        if (read.type === 'dataset' && read.implies)
          Object.assign(inputs.dataset(ref), ...(await this.histories.complete([inputs.dataset(ref)])));
        for (const { type, id, ifDeleted } of impliedBy(read, ref, spec, inputs)) {
          await load(type, id).catch((error: unknown) => {
            const isDeleted = error instanceof AssayError && error.code === 'NOT_FOUND';
            throw isDeleted && ifDeleted ? new AssayError('NOT_FOUND', ifDeleted) : error;
          });
        }
      }
    }
    return inputs;
  }
}

function impliedBy<Spec>(read: Read<Spec>, ref: string, spec: Spec, inputs: ResolvedInputs): ImpliedInput[] {
  if (read.type === 'dataset') return read.implies?.(inputs.dataset(ref), spec, ref) ?? [];
  if (read.type === 'model') return read.implies?.(inputs.model(ref), spec, ref) ?? [];
  return [];
}
