import type { Command } from 'commander';
import type { ApiKey, NewApiKey } from '#client';
import { enumWord } from '../option-values.js';
import { formatTable } from '../output/table.js';
import { formatTimestamp } from '../output/text.js';
import { clientCommand, Session } from '../session.js';
import { addDelete, addList } from './records.js';

const PROJECT = 'another project; only for the operator’s key';

const formatKeys = (keys: ApiKey[]): string =>
  formatTable(
    ['id', 'name', 'role', 'made'],
    keys.map(({ id, name, role, createdAt }) => [id, name, role, formatTimestamp(createdAt)]),
  );

export function addKeysCommand(program: Command): void {
  const keys = program.command('keys').description('list, make and revoke keys');
  addList(
    keys,
    ({ client }, { project }: { project?: string }) => client.keys.list({ project }),
    formatKeys,
  ).option('--project <name>', PROJECT);
  const create = clientCommand(keys, 'create', 'make a key, and print its secret, this once')
    .requiredOption('-r, --role <role>', 'read, write or admin', enumWord)
    .option('-n, --name <name>', 'what it is for')
    .option('--project <name>', PROJECT);
  create.action(async ({ role, name, project }: NewApiKey) => {
    const session = new Session(create);
    const key = await session.client.keys.create({ role, name, project });
    session.print(key, () => key.secret ?? '');
  });
  addDelete(keys, 'revoke <id>', 'make it stop working', ({ client }, id) => client.keys.delete(id));
}
