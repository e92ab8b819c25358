import { z } from 'zod';
import { pageOf } from '../common/page.js';
import { Count, Id, named, Timestamp } from '../common/schema.js';

export const MAX_FILES_PER_UPLOAD = 1000;
const MEBIBYTE = 2 ** 20;

export const NewUpload = named(
  'NewUpload',
  z.strictObject({
    files: z
      .array(
        named('NewUploadFile', z.strictObject({ name: z.string().max(1000).optional(), size: Count.min(0) })),
      )
      .min(1)
      .max(MAX_FILES_PER_UPLOAD),
    partSize: Count.min(MEBIBYTE)
      .max(5120 * MEBIBYTE)
      .default(256 * MEBIBYTE)
      .describe('Bytes in each part of a file but its last.'),
  }),
);
export type NewUpload = z.infer<typeof NewUpload>;

const UploadPart = named(
  'UploadPart',
  z.object({
    offset: Count,
    size: Count,
    url: z
      .string()
      .nullable()
      .describe('PUT the part here, with no key. Only the response that creates the upload has it.'),
  }),
);

export const Upload = named(
  'Upload',
  z.object({
    id: Id,
    files: z.array(
      named('UploadFile', z.object({ name: z.string().nullable(), size: Count, parts: z.array(UploadPart) })),
    ),
    createdAt: Timestamp,
    expiresAt: Timestamp.describe(
      'When its URLs stop working, and it is deleted unless a dataset was read from it.',
    ),
  }),
);
export type Upload = z.infer<typeof Upload>;
export const UploadPage = pageOf('UploadPage', Upload);
