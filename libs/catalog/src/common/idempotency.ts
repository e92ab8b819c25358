import { createHash } from 'node:crypto';
import { AssayError, quote } from '#contract';
import type { Transaction } from '#platform';

/** Lets a request be repeated without making a second resource. With no key it does nothing. */
export class Idempotency {
  private readonly fingerprint: string;

  constructor(
    private readonly projectId: string,
    private readonly key: string | undefined,
    request: unknown,
  ) {
    this.fingerprint =
      key === undefined ? '' : createHash('sha256').update(JSON.stringify(request)).digest('hex');
  }

  /** The id of what an earlier request with this key made. */
  async findEarlier(tx: Transaction): Promise<string | undefined> {
    const { projectId, key } = this;
    if (key === undefined) return undefined;
    const earlier = await tx.idempotencyKey.findUnique({ where: { projectId_key: { projectId, key } } });
    if (earlier && earlier.fingerprint !== this.fingerprint) {
      throw new AssayError(
        'IDEMPOTENCY_KEY_REUSED',
        `The idempotency key ${quote(key)} was used for a different request. Use a new key.`,
      );
    }
    return earlier?.resourceId;
  }

  /**
   * Binds the key to the resource that this transaction makes, or returns the one that it is
   * bound to already. A concurrent repeat waits here until the first has committed.
   */
  async claim(tx: Transaction, resourceId: string): Promise<string | undefined> {
    const { projectId, key, fingerprint } = this;
    if (key === undefined) return undefined;
    const { count } = await tx.idempotencyKey.createMany({
      data: { projectId, key, fingerprint, resourceId },
      skipDuplicates: true,
    });
    return count === 1 ? undefined : this.findEarlier(tx);
  }
}
