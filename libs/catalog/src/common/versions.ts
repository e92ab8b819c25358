import type { Transaction } from '#platform';

/** The next version of a name. The counter's row lock makes concurrent publishers take turns. */
export async function nextVersion(
  tx: Transaction,
  projectId: string,
  resource: 'dataset' | 'model',
  name: string | undefined,
): Promise<number | null> {
  if (name === undefined) return null;
  const [{ last }] = await tx.$queryRaw<{ last: number }[]>`
    INSERT INTO "VersionCounter" VALUES (${projectId}, ${resource}, ${name}, 1)
    ON CONFLICT ("projectId", "resource", "name") DO UPDATE SET "last" = "VersionCounter"."last" + 1
    RETURNING "last"`;
  return last;
}
