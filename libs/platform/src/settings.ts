import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';

export const MEBIBYTE = 2 ** 20;

const wholeNumber = (fallback: number, min: number = 1): z.ZodDefault<z.ZodCoercedNumber> =>
  z.coerce.number().int().min(min).default(fallback);
const url = (protocol: RegExp, example: string): z.ZodOptional<z.ZodURL> =>
  z.url({ protocol, error: `expected a URL such as ${example}` }).optional();

// S3 refuses presigned URLs that last longer, and timers cannot be set past 24 days.
const SEVEN_DAYS = 604_800;
const seconds = (fallback: number): z.ZodDefault<z.ZodCoercedNumber> =>
  z.coerce.number().int().min(1).max(SEVEN_DAYS).default(fallback);

const SPARK_URL =
  /^sc:\/\/([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?(\/(;use_ssl=(true|false)|;(token|user_id)=([\w.~+/=-]|%[2-7][\da-fA-F])+)*)?$/;

export const Environment = z.object({
  PORT: z.coerce.number().int().min(0).max(65_535).default(3000),
  HOST: z.string().default('127.0.0.1'),
  ASSAY_DATA_DIR: z
    .string()
    .default('.assay')
    .transform((path) => resolve(path)),
  ASSAY_ADMIN_KEY: z
    .string()
    .regex(/^[\x21-\x7e]+$/, 'expected printable ASCII with no spaces')
    .optional(),
  ASSAY_PUBLIC_URL: url(/^https?$/, 'https://assay.example.com'),
  ASSAY_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'expected a URL such as postgresql://user:password@host/assay')
    .optional(),
  REDIS_URL: url(/^rediss?$/, 'redis://host:6379'),
  S3_ENDPOINT: url(/^https?$/, 'http://host:9000'),
  S3_PUBLIC_ENDPOINT: url(/^https?$/, 'https://s3.example.com'),
  S3_ACCESS_KEY: z.string().optional(),
  S3_SECRET_KEY: z.string().optional(),
  S3_BUCKET: z.string().default('assay'),
  S3_REGION: z.string().default('us-east-1'),
  ASSAY_SPARK_URL: z
    .string()
    .regex(SPARK_URL, 'expected a URL such as sc://host:15002/;use_ssl=true;token=SECRET')
    .optional(),
  ASSAY_SPARK_CONCURRENCY: wholeNumber(4),
  ASSAY_WORKER_CONCURRENCY: wholeNumber(2),
  ASSAY_TRAINING_CONCURRENCY: wholeNumber(1),
  ASSAY_COMPUTE_MEMORY_MB: wholeNumber(2048, 512),
  ASSAY_COMPUTE_THREADS: wholeNumber(Math.min(availableParallelism(), 8)),
  ASSAY_FAN_OUT_AFTER_SECONDS: z.coerce.number().min(0).max(SEVEN_DAYS).default(2),
  ASSAY_CACHE_MB: wholeNumber(10_240),
  ASSAY_MERGE_AFTER_SECONDS: z.coerce.number().min(0).max(SEVEN_DAYS).default(5),
  ASSAY_JOB_TIME_LIMIT_SECONDS: seconds(21_600),
  ASSAY_REQUEST_TIME_LIMIT_SECONDS: seconds(15),
  ASSAY_JOB_MAX_ATTEMPTS: wholeNumber(12),
  ASSAY_MAX_UPLOAD_MB: wholeNumber(102_400),
  ASSAY_MAX_UNPACKED_MB: wholeNumber(204_800),
  ASSAY_MAX_COLUMNS: wholeNumber(6000),
  ASSAY_MAX_LINE_MB: wholeNumber(16),
  ASSAY_UPLOAD_TTL_SECONDS: seconds(86_400),
  ASSAY_PROJECT_MAX_JOBS: wholeNumber(1000),
  ASSAY_PROJECT_MAX_STORAGE_MB: wholeNumber(0, 0),
  ASSAY_REQUESTS_PER_MINUTE: wholeNumber(0, 0),
  ASSAY_RETENTION_DAYS: z.coerce.number().min(0).max(36_500).default(30),
  ASSAY_WEBHOOK_ALLOW_LIST: z
    .string()
    .transform((list) => list.split(',').map((entry) => entry.trim()))
    .pipe(
      z.array(
        z.url({
          protocol: /^https?$/,
          error: 'expected URLs such as https://hooks.example.com/assay, with commas between',
        }),
      ),
    )
    .default([]),
  ASSAY_SWEEP_INTERVAL_SECONDS: seconds(900),
});

export type Settings = Readonly<z.infer<typeof Environment>>;

/** Validates the environment. Values are left out of the error, since some are secrets. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value !== ''));
  const outcome = Environment.safeParse(given);
  if (!outcome.success) {
    throw new Error(
      outcome.error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}.`).join('\n'),
    );
  }
  const { S3_ENDPOINT, S3_ACCESS_KEY, S3_SECRET_KEY } = outcome.data;
  const s3 = [S3_ENDPOINT, S3_ACCESS_KEY, S3_SECRET_KEY];
  if (s3.some(Boolean) && !s3.every(Boolean)) {
    throw new Error('Set all of S3_ENDPOINT, S3_ACCESS_KEY and S3_SECRET_KEY, or none.');
  }
  if (outcome.data.ASSAY_SPARK_URL && !S3_ENDPOINT) {
    throw new Error(
      'ASSAY_SPARK_URL needs S3_ENDPOINT and its keys, since Spark reads datasets from the object store.',
    );
  }
  return outcome.data;
}
