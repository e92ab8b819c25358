import { Inject, Injectable } from '@nestjs/common';
import { AssayError } from '#contract';
import { DATABASE, type Database, SETTINGS, type Settings } from '#platform';

@Injectable()
export class RateLimiter {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Counts a request against its key's minute. The count is in the database, so all API processes share it. */
  async count(keyId: string): Promise<void> {
    const limit = this.settings.ASSAY_REQUESTS_PER_MINUTE;
    if (limit === 0) return;
    const [{ count }] = await this.database.$queryRaw<{ count: number }[]>`
      INSERT INTO "RequestCount" AS seen VALUES (${keyId}, floor(extract(epoch FROM now()) / 60), 1)
      ON CONFLICT ("keyId") DO UPDATE SET "minute" = greatest(seen."minute", EXCLUDED."minute"),
        "count" = CASE WHEN EXCLUDED."minute" > seen."minute" THEN 1 ELSE seen."count" + 1 END
      RETURNING "count"`;
    if (count > limit)
      throw new AssayError(
        'RATE_LIMITED',
        `A key may make ${limit} requests a minute. Try again in the next one.`,
      );
  }
}
