// A stand-in for the service, run by the tests from a scratch checkout. It reports in JSON lines.
import { lockDataFolder, startEmbeddedPostgres } from './embedded/index.js';

const [dataDir, mode] = process.argv.slice(2);
const report = (message) => console.log(JSON.stringify(message));

process.umask(0o077);
process.on('SIGINT', () => report({ interrupted: true }));
try {
  const lock = await lockDataFolder(dataDir);
  const postgres =
    mode === 'lock-only' ? undefined : await startEmbeddedPostgres(dataDir, (log) => report({ log }));
  report({ ready: true, url: postgres?.url });
  process.stdin.resume().on('end', async () => {
    await postgres?.stop();
    await lock.release();
  });
} catch (error) {
  report({ error: error.message });
}
