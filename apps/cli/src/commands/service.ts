import type { Command } from 'commander';
import type { Settings } from '#platform/boot';
import type { ServiceShape } from '../service.js';

interface ServiceFlags {
  port?: string;
  host?: string;
  dataDir?: string;
}

const SHAPES: [name: string, description: string, shape: ServiceShape][] = [
  ['serve', 'run the API, the console and a worker', { api: true, worker: true }],
  ['demo', 'serve, and run a sample through the API first', { api: true, worker: true, demo: true }],
  ['api', 'run only the API and the console', { api: true }],
  ['worker', 'run only a worker', { worker: true }],
];

const SETTINGS_HELP =
  '\nDATABASE_URL, REDIS_URL, S3_ENDPOINT and the other settings are in docs/reference/settings.md.';

export function addServiceCommands(program: Command): void {
  const add = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option('--data-dir <folder>', 'where it keeps its data (default: ASSAY_DATA_DIR, or .assay)')
      .addHelpText('after', SETTINGS_HELP);

  for (const [name, description, shape] of SHAPES) {
    const command = add(name, description).action((flags: ServiceFlags) => {
      // Otherwise request logs would interrupt the demo's output.
      if (shape.demo) process.env.ASSAY_LOG_LEVEL ??= 'warn';
      return runAndExit(flags, async (settings) =>
        (await import('../service.js')).runService(settings, shape),
      );
    });
    if (!shape.api) continue;
    command
      .option('--port <number>', 'default: PORT, or 3000')
      .option('--host <address>', 'default: HOST, or 127.0.0.1');
  }
  for (const [name, description] of [
    ['backup', 'copy the database and the objects into a folder'],
    ['restore', 'fill a new installation from a backup'],
  ] as const) {
    add(`${name} <folder>`, description).action((folder: string, flags: ServiceFlags) =>
      runAndExit(flags, async (settings) =>
        (await import('../backup.js')).runBackupCommand(name, settings, folder),
      ),
    );
  }
}

/** Only this loads the service's modules. It exits explicitly: a part that failed to start may keep the process alive. */
async function runAndExit(
  { port, host, dataDir }: ServiceFlags,
  work: (settings: Settings) => Promise<void>,
): Promise<never> {
  const { PORT, HOST, ASSAY_DATA_DIR } = process.env;
  try {
    const { readSettings } = await import('#platform/boot');
    await work(
      readSettings({
        ...process.env,
        PORT: port ?? PORT,
        HOST: host ?? HOST,
        ASSAY_DATA_DIR: dataDir ?? ASSAY_DATA_DIR,
      }),
    );
  } catch (error) {
    console.error(`Assay: ${(error as Error).message}`);
    process.exit(1);
  }
  process.exit(0);
}
