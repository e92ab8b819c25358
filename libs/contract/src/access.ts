import { z } from 'zod';
import { Name } from './names.js';
import { pageOf } from './page.js';
import { Id, named, Timestamp } from './schema.js';

export const Role = named(
  'Role',
  z.enum(['READ', 'WRITE', 'ADMIN']),
  'READ fetches and predicts. WRITE also uploads, submits, cancels and deletes. ADMIN also manages keys.',
);
export type Role = z.infer<typeof Role>;

export const Project = named('Project', z.object({ id: Id, name: z.string(), createdAt: Timestamp }));
export type Project = z.infer<typeof Project>;
export const ProjectPage = pageOf('ProjectPage', Project);

export const NewProject = named('NewProject', z.strictObject({ name: Name }));
export type NewProject = z.infer<typeof NewProject>;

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
    secret: z.string().nullable().describe('The bearer token. Only the answer that makes the key has it.'),
    createdAt: Timestamp,
  }),
);
export type ApiKey = z.infer<typeof ApiKey>;
export const ApiKeyPage = pageOf('ApiKeyPage', ApiKey);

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
  .describe('A repeat with the same key answers with what the first request made.');
