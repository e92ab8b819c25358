import { z } from 'zod';
import { Name } from '../common/names.js';
import { pageOf } from '../common/page.js';
import { Count, Id, named, Timestamp } from '../common/schema.js';

export const Role = named(
  'Role',
  z.enum(['READ', 'WRITE', 'ADMIN']),
  'READ fetches and predicts. WRITE also uploads, submits, cancels and deletes. ADMIN also manages keys.',
);
export type Role = z.infer<typeof Role>;

const MaxJobs = z.int32().min(1).describe('Unfinished jobs. If null, ASSAY_PROJECT_MAX_JOBS.');
const MaxStorageMb = z
  .int32()
  .min(0)
  .describe('Uploads, datasets and models; 0 is no limit. If null, ASSAY_PROJECT_MAX_STORAGE_MB.');

const MayUseSpark = z
  .boolean()
  .describe('Whether its jobs may name the engine SPARK, and so reach all that the cluster can.');

export const Project = named(
  'Project',
  z.object({
    id: Id,
    name: z.string(),
    maxJobs: MaxJobs.nullable(),
    maxStorageMb: MaxStorageMb.nullable(),
    mayUseSpark: MayUseSpark,
    storedBytes: Count,
    createdAt: Timestamp,
  }),
);
export type Project = z.infer<typeof Project>;
export const ProjectPage = pageOf('ProjectPage', Project);

export const NewProject = named('NewProject', z.strictObject({ name: Name }));
export type NewProject = z.infer<typeof NewProject>;

export const ProjectChange = named(
  'ProjectChange',
  z.strictObject({
    maxJobs: MaxJobs.nullish(),
    maxStorageMb: MaxStorageMb.nullish(),
    mayUseSpark: MayUseSpark.optional(),
  }),
);
export type ProjectChange = z.infer<typeof ProjectChange>;

const OtherProject = z
  .string()
  .optional()
  .describe('A project’s id or name. Only the operator’s key may name another project than its own.');

export const ApiKey = named(
  'ApiKey',
  z.object({
    id: Id,
    name: z.string().nullable(),
    role: Role,
    projectId: Id,
    operator: z.boolean().describe('Whether this is the operator’s key, which also manages projects.'),
    secret: z
      .string()
      .nullable()
      .describe('The bearer token. Only the response that creates the key has it.'),
    createdAt: Timestamp,
  }),
);
export type ApiKey = z.infer<typeof ApiKey>;
export const ApiKeyPage = pageOf('ApiKeyPage', ApiKey);

export const Viewer = named(
  'Viewer',
  z.object({ key: ApiKey, projectName: z.string() }),
  'The key that a request came with, and its project.',
);
export type Viewer = z.infer<typeof Viewer>;

export const ApiKeyFilter = z.strictObject({ project: OtherProject });
export type ApiKeyFilter = z.infer<typeof ApiKeyFilter>;

export const NewApiKey = named(
  'NewApiKey',
  z.strictObject({ name: Name.optional(), role: Role, project: OtherProject }),
);
export type NewApiKey = z.infer<typeof NewApiKey>;

export const IdempotencyKey = z
  .string()
  .regex(/^[\x20-\x7e]{1,255}$/, 'expected 1 to 255 printable ASCII characters')
  .optional()
  .describe('A repeated request with the same key returns what the first one created.');
