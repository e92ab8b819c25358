import { Inject, Injectable } from '@nestjs/common';
import { AssayError, type Model, quote } from '#contract';
import { DATABASE, type Database, type Transaction } from '#platform';
import { Idempotency } from '../common/idempotency.js';
import { lockName } from '../common/versions.js';
import { markPromoted, ModelsService } from './models.service.js';

/** Which version a model's bare name means. Promotions form a stack, and a roll-back takes the top one off. */
@Injectable()
export class PromotionsService {
  constructor(
    @Inject(DATABASE) private readonly database: Database,
    private readonly models: ModelsService,
  ) {}

  promote(projectId: string, ref: string): Promise<Model> {
    return this.change(projectId, ref, async (tx, name) =>
      this.promoteIn(tx, projectId, name, (await this.models.locate(projectId, ref, tx)).id),
    );
  }

  /** The caller holds the name's lock. */
  async promoteIn(tx: Transaction, projectId: string, name: string, id: string): Promise<void> {
    const { _max: highest } = await tx.model.aggregate({
      where: { projectId, name },
      _max: { promotion: true },
    });
    await tx.model.update({ where: { id }, data: { promotion: (highest.promotion ?? 0) + 1 } });
    await markPromoted(tx, projectId, name);
  }

  /** To the version that was promoted before, or else to the one before the version that is served. */
  rollBack(projectId: string, ref: string, idempotencyKey?: string): Promise<Model> {
    return this.change(projectId, ref, async (tx, name) => {
      const served = await this.models.get(projectId, name, tx);
      if (await new Idempotency(projectId, idempotencyKey, { rollBack: ref }).claim(tx, served.id)) return;
      await tx.model.update({ where: { id: served.id }, data: { promotion: null } });
      if (await tx.model.count({ where: { projectId, name, promotion: { not: null } } })) return;
      const where = { projectId, name, version: { lt: served.version ?? 0 } };
      const earlier = await tx.model.findFirst({ where, orderBy: { version: 'desc' }, select: { id: true } });
      if (!earlier)
        throw new AssayError('NOT_FOUND', `The model ${quote(name)} has no earlier version to roll back to.`);
      await tx.model.update({ where: earlier, data: { promotion: 1 } });
    });
  }

  private change(
    projectId: string,
    ref: string,
    work: (tx: Transaction, name: string) => Promise<void>,
  ): Promise<Model> {
    return this.database.$transaction(async (tx) => {
      const { name } = await this.models.get(projectId, ref, tx);
      if (name === null)
        throw new AssayError(
          'INVALID_REQUEST',
          'This model has no name, and so no versions. Train it with one.',
        );
      await lockName(tx, projectId, 'model', name);
      await work(tx, name);
      await markPromoted(tx, projectId, name);
      return this.models.get(projectId, name, tx);
    });
  }
}
