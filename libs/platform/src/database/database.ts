import { PrismaPg } from '@prisma/adapter-pg';
import type { Logger } from '../logger.js';
import { type Prisma, PrismaClient } from './generated/client.js';

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

export const CONNECT_TIMEOUT_MS = 5000;

export function openDatabase(url: string, logger: Logger): Database {
  const warn = (err: Error): void => logger.warn({ err }, 'Lost a database connection');
  const adapter = new PrismaPg(
    {
      connectionString: url,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      // Prisma reads timestamps as UTC, whatever the server's zone.
      options: '-c TimeZone=UTC',
      // A frozen process must not keep its row locks.
      idle_in_transaction_session_timeout: 15_000,
    },
    { onPoolError: warn, onConnectionError: warn },
  );
  return new PrismaClient({ adapter, transactionOptions: { maxWait: 15_000, timeout: 30_000 } });
}
