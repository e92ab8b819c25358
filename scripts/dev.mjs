// `npm run dev`: the embedded service, restarted when its source changes, behind the console with hot reload.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createConsoleServer } from './dev/console-server.mjs';
import { devEnvironment } from './dev/environment.mjs';
import { DevService } from './dev/service.mjs';

const SERVICE_FOLDERS = ['apps', 'libs', 'prisma'];
const SERVICE_SOURCE = /^(apps\/(?!console\/)|libs\/|prisma\/).*\.(ts|prisma|sql)$/;
const NOT_SOURCE = /\/(generated|test)\//;

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const env = devEnvironment(process.env);
const service = new DevService(env);
const server = await createConsoleServer(service);

server.watcher
  .add(SERVICE_FOLDERS.map((folder) => `${process.cwd()}/${folder}`))
  .on('all', (_event, file) => {
    const path = relative('.', file);
    if (SERVICE_SOURCE.test(path) && !NOT_SOURCE.test(path)) service.restart(`${path} changed`);
  });

// Vite handles SIGTERM in the same way. Closing the server also stops the service.
for (const signal of ['SIGINT', 'SIGHUP'])
  process.on(signal, () => server.close().then(() => process.exit()));

await server.listen();
service.restart();
await service.whenIdle();
console.log(`
Console, with hot reload: ${server.resolvedUrls.local[0]}#key=${encodeURIComponent(env.ASSAY_ADMIN_KEY)}
For the command line: export ASSAY_KEY=${env.ASSAY_ADMIN_KEY}
Watching for changes. Ctrl-C stops everything.`);
