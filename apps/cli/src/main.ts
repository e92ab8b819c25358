import { readSettings } from '#platform/boot';
import { runService, type ServiceShape } from './service.js';

const COMMANDS: Record<string, ServiceShape> = {
  serve: { api: true, worker: true },
  demo: { api: true, worker: true, demo: true },
  api: { api: true },
  worker: { worker: true },
};

try {
  const [command, folder] = process.argv.slice(2);
  if (command === 'backup' || command === 'restore') {
    if (!folder) throw new Error(`Name the backup’s folder: ${command} FOLDER.`);
    await (await import('./backup.js')).runBackupCommand(command, readSettings(process.env), folder);
    process.exit(0);
  }
  if (!Object.hasOwn(COMMANDS, command))
    throw new Error(`Give one command: ${Object.keys(COMMANDS).join(', ')}.`);
  await runService(readSettings(process.env), COMMANDS[command]);
  process.exit(0);
} catch (error) {
  console.error(`Assay: ${(error as Error).message}`);
  process.exit(1);
}
