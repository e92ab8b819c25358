import { readFile, writeFile } from 'node:fs/promises';
import { AssayError, chosenKey, type Step } from '#contract';
import { type FeatureSource, type FrameColumn, type FrameRequest, readModelFile, toOnnx } from '#ml';
import { replaySteps, type Session, tableOfRows, traceColumns } from '#tables';
import { sourceOf } from '../frame-source.js';
import { restoreSteps, type StoredSteps } from '../model-steps/stored-steps.js';
import type { TaskContext } from '../task-context.js';

/** Returns the path of the ONNX file. */
export async function exportOnnx(
  { modelPath }: { modelPath: string },
  context: TaskContext,
): Promise<string> {
  const model = readModelFile(await readFile(modelPath));
  const stored = model.preparation as StoredSteps | null;
  return context.withSession([], async (session) => {
    const sources = stored ? await sourcesOf(session, stored, model.features) : undefined;
    const path = session.newPath('onnx');
    await writeFile(path, await toOnnx(model, sources));
    return path;
  });
}

/** Such a step passes a column's values through unchanged, except that it may fill missing ones with a constant. */
const isExportable = ({ rename, fillMissing }: Step): boolean =>
  rename !== undefined || (fillMissing !== undefined && !fillMissing.groupBy?.length);

async function sourcesOf(
  session: Session,
  stored: StoredSteps,
  features: readonly FrameRequest[],
): Promise<FeatureSource[]> {
  const { fitted, inputs } = await restoreSteps(session, stored);
  const traces = await traceColumns(
    session,
    fitted,
    inputs,
    features.map(({ name }) => name),
  );
  const used = new Set(traces.flatMap(({ steps }) => steps));
  const unexportable = fitted.steps.flatMap((step, index) =>
    used.has(index) && !isExportable(step) ? [`steps[${index}].${chosenKey(step)}`] : [],
  );
  if (unexportable.length > 0) {
    throw new AssayError(
      'NOT_EXPORTABLE',
      `The model's features depend on ${unexportable.join(', ')}, which cannot be exported to ONNX: only select, drop, rename and ` +
        'fillMissing without groupBy can. Do those steps in a transform job, and train on its output.',
    );
  }
  // Running the steps on an empty row gives their fill values, already in each feature's unit.
  const filled = await replaySteps(
    session,
    fitted,
    inputs,
    await tableOfRows(session, ['none'], [{ none: null }]),
    [],
  );
  const fills: FeatureSource['fill'][] = [];
  for await (const frame of sourceOf(session, filled).read(features))
    fills.push(...frame.columns.map(firstValue));
  return traces.map(({ sources }, index) => ({ column: sources[0], fill: fills[index] }));
}

function firstValue(column: FrameColumn): FeatureSource['fill'] {
  if (column.kind === 'numeric') return Number.isNaN(column.values[0]) ? null : column.values[0];
  return column.codes[0] < 0 ? null : column.levels[column.codes[0]];
}
