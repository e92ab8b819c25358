import type { Command } from 'commander';
import { positiveNumber } from '../option-values.js';
import { printable } from '../output/text.js';
import { clientCommand, Session } from '../session.js';

/** Adds `list`, which is also the default subcommand. */
export function addList<Item, Flags>(
  parent: Command,
  items: (session: Session, flags: Flags) => AsyncIterable<Item>,
  format: (items: Item[]) => string,
): Command {
  const command = clientCommand(parent, 'list', 'newest first', true)
    .option('--limit <count>', 'how many to list', positiveNumber, 20)
    .option('--all', 'list them all');
  return command.action(async (flags: Flags & { limit: number; all?: boolean }) => {
    const session = new Session(command);
    const found: Item[] = [];
    for await (const item of items(session, flags)) if (found.push(item) > flags.limit && !flags.all) break;
    const shown = flags.all ? found : found.slice(0, flags.limit);
    session.print(shown, () => format(shown) || `There are no ${parent.name()}.`);
    if (shown.length < found.length) console.error('There are more. Raise --limit, or add --all.');
  });
}

/** Adds a command that acts on one record, and prints the response. */
export function addAction<Item, Flags>(
  parent: Command,
  usage: string,
  description: string,
  act: (session: Session, ref: string, flags: Flags) => Promise<Item>,
  describe: (item: Item) => string,
): Command {
  const command = clientCommand(parent, usage, description);
  return command.action(async (ref: string, flags: Flags) => {
    const session = new Session(command);
    const item = await act(session, ref, flags);
    session.print(item, () => describe(item));
  });
}

export function addDelete(
  parent: Command,
  usage: string,
  description: string,
  remove: (session: Session, ref: string, flags: { force?: boolean }) => Promise<void>,
): Command {
  return addAction(
    parent,
    usage,
    description,
    (session, ref, flags: { force?: boolean }) => remove(session, ref, flags).then(() => ({ deleted: ref })),
    ({ deleted }) => `Deleted ${printable(deleted)}`,
  );
}
