import type { Database } from '#platform';
import { newId } from '../common/ids.js';
import { hashSecret, newSecret } from './secrets.js';

const FIRST_START_LOCK = 72_707_370;

/**
 * Makes sure that the default project and the operator's key exist. A chosen secret replaces the
 * stored one. Returns the secret only if it had to generate one.
 */
export function ensureOperatorKey(
  database: Database,
  chosen: string | undefined,
): Promise<string | undefined> {
  return database.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${FIRST_START_LOCK})`;
    const existing = await tx.apiKey.findFirst({ where: { operator: true } });
    if (existing) {
      if (chosen)
        await tx.apiKey.update({ where: { id: existing.id }, data: { secretHash: hashSecret(chosen) } });
      return undefined;
    }
    const secret = chosen ?? newSecret();
    await tx.apiKey.create({
      data: {
        id: newId('key'),
        name: 'operator',
        role: 'ADMIN',
        operator: true,
        secretHash: hashSecret(secret),
        project: { create: { id: newId('prj'), name: 'default' } },
      },
    });
    return chosen ? undefined : secret;
  });
}

/** A new WRITE key in the default project, in place of the last such key. */
export function replaceDemoKey(database: Database): Promise<string> {
  return database.$transaction(async (tx) => {
    const { projectId } = await tx.apiKey.findFirstOrThrow({ where: { operator: true } });
    const demoKey = { projectId, name: 'made by the demo', role: 'WRITE' } as const;
    const secret = newSecret();
    await tx.apiKey.deleteMany({ where: demoKey });
    await tx.apiKey.create({ data: { ...demoKey, id: newId('key'), secretHash: hashSecret(secret) } });
    return secret;
  });
}
