import {
  chosenKey,
  inputRefs,
  type JobSpec,
  kindOf,
  mapRefs,
  outputNames,
  type VersionedType,
  type WorkflowJob,
} from '#contract';

/** The last job before `position` that stores an output under this name. */
function producerOf(specs: readonly JobSpec[], position: number, type: VersionedType, ref: string): number {
  return specs.slice(0, position).findLastIndex((spec) => outputNames(spec)[type] === ref);
}

export function planJobs(specs: readonly JobSpec[]): WorkflowJob[] {
  return specs.map((spec, position) => {
    const producers = new Set(
      inputRefs(spec).map(({ type, ref }) =>
        type === 'upload' ? -1 : producerOf(specs, position, type, ref),
      ),
    );
    const dependsOn = [...producers].filter((producer) => producer !== -1).sort((a, b) => a - b);
    return {
      kind: kindOf(chosenKey(spec)),
      status: 'WAITING',
      dependsOn,
      jobId: null,
      datasetId: null,
      modelId: null,
      error: null,
    };
  });
}

/** The spec with the ids of this run's outputs in place of their names, whatever those names mean by now. */
export function pinnedSpec(
  specs: readonly JobSpec[],
  jobs: readonly WorkflowJob[],
  position: number,
): JobSpec {
  return mapRefs(specs[position], (type, ref) => {
    const producer = producerOf(specs, position, type, ref);
    return producer === -1 ? ref : (jobs[producer][type === 'dataset' ? 'datasetId' : 'modelId'] ?? ref);
  });
}
