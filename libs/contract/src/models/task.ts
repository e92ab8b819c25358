import { z } from 'zod';
import { named } from '../common/schema.js';

export const Task = named(
  'Task',
  z.enum(['REGRESSION', 'CLASSIFICATION', 'CLUSTERING', 'PROJECTION', 'OUTLIER_DETECTION']),
);
export type Task = z.infer<typeof Task>;

export const hasTarget = (task: Task): boolean => task === 'REGRESSION' || task === 'CLASSIFICATION';
