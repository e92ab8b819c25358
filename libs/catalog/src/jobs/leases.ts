import { Prisma } from '#platform';

export const LEASE_SECONDS = 10;

// The database's clock throughout: the workers' clocks need not agree.
export const after = (seconds: number): Prisma.Sql => Prisma.sql`now() + make_interval(secs => ${seconds})`;
