import { createHash, randomBytes } from 'node:crypto';

export const newSecret = (): string => `assay_${randomBytes(32).toString('base64url')}`;

/** A fast hash is enough: a secret has 256 random bits, so it cannot be brute-forced. */
export const hashSecret = (secret: string): string => createHash('sha256').update(secret).digest('hex');
