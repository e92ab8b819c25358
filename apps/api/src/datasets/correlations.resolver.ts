import { Float, Parent, ResolveField, Resolver } from '@nestjs/graphql';
import { z } from 'zod';
import { Correlations, named } from '#contract';
import { ArgsOf, objectType } from '../graphql/types-from-contract.js';

const MatrixArgs = z.strictObject({ method: named('CorrelationMethod', z.enum(['PEARSON', 'SPEARMAN'])) });

@Resolver(objectType(Correlations))
export class CorrelationsResolver {
  @ResolveField(() => [[Float]], {
    nullable: 'items',
    description: 'As `pearson` or `spearman`, but it can hold the null of a pair that has no coefficient.',
  })
  matrix(
    @Parent() correlations: Correlations,
    @ArgsOf(MatrixArgs) { method }: z.infer<typeof MatrixArgs>,
  ): (number | null)[][] {
    return method === 'PEARSON' ? correlations.pearson : correlations.spearman;
  }
}
