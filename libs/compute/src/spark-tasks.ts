import type { TaskInput, TaskName, TaskOutput } from './task-types.js';
import type { SparkLocation } from './tasks/spark.js';

/** The tasks that take a task's input with a Spark location, and return what that task does. */
type SparkVersion<Name extends TaskName> = {
  [Other in TaskName]: [TaskInput<Name> & { spark: SparkLocation }, TaskOutput<Other>] extends [
    TaskInput<Other>,
    TaskOutput<Name>,
  ]
    ? Other
    : never;
}[TaskName];

const SPARK_VERSIONS: { [Name in TaskName]?: SparkVersion<Name> } = {
  checkSteps: 'checkSparkSteps',
  checkQuery: 'checkSparkQuery',
  profile: 'sparkProfile',
  query: 'sparkQuery',
  transform: 'sparkTransform',
};

/** The task that does the same work on Spark, and its input. A check writes nothing, and so needs no `root`. */
export function sparkVersionOf(
  task: TaskName,
  input: object,
  spark: SparkLocation | Omit<SparkLocation, 'root'>,
): [task: TaskName, input: TaskInput<TaskName>] {
  const version = SPARK_VERSIONS[task];
  if (!version) throw new Error(`The task ${task} has no Spark version.`);
  return [version, { ...input, spark } as TaskInput<TaskName>];
}
