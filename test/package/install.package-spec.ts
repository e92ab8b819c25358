// Installs the package outside the checkout, as a user would, and runs the main job with it.
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runProgram } from '../support/command.js';
import { launch } from '../support/service.js';
import { homes } from '../support/tables.js';

const CONSUMER = `
import { AssayClient, type Model } from 'assay';

const client = new AssayClient({ url: process.argv[2], key: process.argv[3] });
const { result } = await client.run({ train: { dataset: 'homes', target: 'price', algorithm: 'LINEAR_REGRESSION' } });
const model: Model = result;
console.log(model.coefficients.find(({ feature }) => feature === 'area')?.estimate.toFixed(6));

// @ts-expect-error A misspelled field must not compile.
export const wrong = () => client.run({ train: { datset: 'homes' } });
// @ts-expect-error Nor must another kind's result.
export const absent = () => result.outlierCount;
`;

const folder = mkdtempSync(join(tmpdir(), 'assay-package-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }), 120_000);

// The user's own settings for npm, without those that `npm run` adds.
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cafile))/.test(name)),
);

async function succeed(cwd, program, args, env = USER_ENV) {
  const { code, stdout, stderr } = await runProgram(program, args, { cwd, env });
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

async function packTarball() {
  await succeed('.', 'npm', ['pack', '--pack-destination', folder]);
  return join(folder, (await succeed(folder, 'ls', [])).match(/assay-.*tgz/)[0]);
}

/** A repository of the work tree as it is, committed or not. */
async function makeRepository() {
  const repository = join(folder, 'repository');
  const files = await succeed('.', 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(repository, file));
  const git = (...args) =>
    succeed(repository, 'git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args]);
  await git('init');
  await git('add', '.');
  await git('commit', '--message', 'All');
  return `git+file://${repository}`;
}

it.concurrent.each([
  ['tarball', packTarball],
  ['git URL', makeRepository],
])('serves, and runs the main job, when installed from a %s', async (source, make) => {
  const home = join(folder, source);
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{"type": "module"}');
  await succeed(home, 'npm', ['install', '--prefer-offline', await make()]);

  const bin = join(home, 'node_modules/.bin/assay');
  const service = launch('serve', { ASSAY_DATA_DIR: join(home, '.assay') }, 'ready', bin);
  try {
    const [, link, key] = /Console: (\S+#key=(\S+))/.exec(await service.ready);
    const assay = (line) => succeed(home, bin, line.split(' '), { ASSAY_KEY: key });
    writeFileSync(join(home, 'homes.csv'), homes());
    await assay('upload homes.csv');
    expect(JSON.parse(await assay('profile homes --json')).rowCount).toBe(60);
    await assay('train homes --target price --features area,region --name price');
    const { predictions } = JSON.parse(await assay('predict price --set area=50 --set region=coast --json'));
    expect(predictions[0].prediction).toBeCloseTo(140, 6);

    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(link)).text());
    expect((await fetch(new URL(script, link))).headers.get('content-type')).toMatch(/javascript/);

    writeFileSync(join(home, 'consumer.ts'), CONSUMER);
    const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
    await succeed(home, resolve('node_modules/.bin/tsc'), [
      'consumer.ts',
      '--strict',
      '--module',
      'nodenext',
      '--skipLibCheck',
      ...types,
    ]);
    expect(await succeed(home, process.execPath, ['consumer.js', service.url, key])).toBe('2.000000\n');
  } finally {
    await service.stop();
  }
});
