import { z } from 'zod';

/** A query parameter that may be given several times. */
export const repeatable = z.preprocess(
  (value) => (Array.isArray(value) ? (value as unknown[]) : [value]),
  z.array(z.string()),
);
