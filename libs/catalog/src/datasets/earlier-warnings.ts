import type { Reading, Warning } from '#contract';
import type { DatasetRow, Transaction } from '#platform';

/** A warning about rows that an earlier version added. */
export interface EarlierWarning extends Warning {
  version: number | null;
}

/** A version keeps its own copy, since the earlier versions may be deleted while their rows live on in it. */
export type StoredReading = Reading & { earlierWarnings?: EarlierWarning[] };

export const WARNING_FIELDS = {
  id: true,
  name: true,
  version: true,
  warningsJson: true,
  readingJson: true,
  uploadIds: true,
  inputIds: true,
} as const;
export type Version = Pick<DatasetRow, keyof typeof WARNING_FIELDS>;

const MAX_PER_CODE = 20;
const MORE = 'It and later versions have more warnings of this kind.';

export const ownWarningsOf = ({ warningsJson }: Version): Warning[] => JSON.parse(warningsJson) as Warning[];

/** What a version that is appended to this one inherits. */
export async function warningsToInherit(tx: Transaction, row: Version): Promise<EarlierWarning[]> {
  return bounded([...(await earlierWarningsOf(tx, row)), ...labelled(row)]);
}

/** The warnings of the versions that this one was appended to, the oldest first. */
export async function earlierWarningsOf(tx: Transaction, row: Version): Promise<EarlierWarning[]> {
  const found: EarlierWarning[] = [];
  // A version that an earlier release stored has no copy, so its history is followed.
  for (let version: Version | undefined = row; version?.readingJson;) {
    const { earlierWarnings } = JSON.parse(version.readingJson) as StoredReading;
    if (earlierWarnings) return bounded([...earlierWarnings, ...found]);
    version = await appendedTo(tx, version);
    if (version) found.unshift(...labelled(version));
  }
  return bounded(found);
}

async function appendedTo(
  tx: Transaction,
  { name, inputIds, uploadIds }: Version,
): Promise<Version | undefined> {
  if (inputIds.length === 0) return undefined;
  const input = await tx.dataset.findFirst({
    where: { id: { in: inputIds }, name },
    orderBy: { version: 'desc' },
    select: WARNING_FIELDS,
  });
  const isReadAgain = uploadIds.length > 0 && uploadIds.length === input?.uploadIds.length;
  return input && !isReadAgain ? input : undefined;
}

const labelled = (row: Version): EarlierWarning[] =>
  ownWarningsOf(row).map((warning) => ({ ...warning, version: row.version }));

/** A daily append may give the same warning, or one of the same kind, every day. */
function bounded(warnings: readonly EarlierWarning[]): EarlierWarning[] {
  const byCode = new Map<string, Set<string>>();
  return warnings.flatMap((warning) => {
    const messages = byCode.get(warning.code) ?? new Set();
    if (messages.has(warning.message) || messages.size > MAX_PER_CODE) return [];
    byCode.set(warning.code, messages.add(warning.message));
    return [messages.size > MAX_PER_CODE ? { ...warning, message: MORE } : warning];
  });
}
