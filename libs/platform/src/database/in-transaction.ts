import type { Client } from 'pg';

export async function inTransaction<T>(
  client: Client,
  work: () => Promise<T>,
  mode: string = '',
): Promise<T> {
  await client.query(`BEGIN ${mode}`);
  try {
    const result = await work();
    await client.query('COMMIT');
    return result;
  } catch (error) {
    await client.query('ROLLBACK');
    throw error;
  }
}
