import type { Transaction } from '#platform';

type Resource = 'dataset' | 'model';

/** The next version of a name. The counter's row lock makes concurrent publishers take turns. */
export async function nextVersion(
  tx: Transaction,
  projectId: string,
  resource: Resource,
  name: string | undefined,
): Promise<number | null> {
  return name === undefined ? null : advance(tx, projectId, resource, name, 1);
}

/** Keeps others from storing a version of the name until the transaction ends. */
export async function lockName(
  tx: Transaction,
  projectId: string,
  resource: Resource,
  name: string,
): Promise<void> {
  await advance(tx, projectId, resource, name, 0);
}

async function advance(
  tx: Transaction,
  projectId: string,
  resource: Resource,
  name: string,
  by: number,
): Promise<number> {
  const [{ last }] = await tx.$queryRaw<{ last: number }[]>`
    INSERT INTO "VersionCounter" VALUES (${projectId}, ${resource}, ${name}, ${by})
    ON CONFLICT ("projectId", "resource", "name") DO UPDATE SET "last" = "VersionCounter"."last" + EXCLUDED."last"
    RETURNING "last"`;
  return last;
}
