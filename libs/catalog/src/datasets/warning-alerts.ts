import type { Alert, Profile, Warning } from '#contract';
import type { Transaction } from '#platform';
import { earlierWarningsOf, ownWarningsOf, type Version } from './earlier-warnings.js';

const alertOf = ({ code, message }: Warning): Alert => ({
  code: 'DATASET_WARNING',
  warningCode: code,
  columns: [],
  message,
  step: null,
});

/**
 * Adds an alert for every warning about a version's rows. They come first, since a wrong reading explains other alerts.
 * A reused profile has some already.
 */
export async function withWarningAlerts(
  tx: Transaction,
  profile: Profile,
  version: Version,
): Promise<Profile> {
  const own = ownWarningsOf(version);
  const earlier = (await earlierWarningsOf(tx, version))
    .filter((warning) => !own.some(({ message }) => message === warning.message))
    .map(({ code, message, version: number }) => ({ code, message: `From version ${number}: ${message}` }));
  const others = profile.alerts.filter(({ code }) => code !== 'DATASET_WARNING');
  return { ...profile, alerts: [...[...own, ...earlier].map(alertOf), ...others] };
}
