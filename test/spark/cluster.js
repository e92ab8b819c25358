// A standalone master, two workers and a Spark Connect server, all on loopback.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../support/free-port.js';
import { installSpark } from './install.js';

const START_TIMEOUT_MS = 300_000;
// The tests' tables are small, so starting quickly matters more than running fast.
const QUICK_JVM = [
  '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC',
  // At that level the code cache defaults to 48 MB, which the driver fills, and then it compiles again and again.
  '-XX:ReservedCodeCacheSize=256m',
  // Start with room enough that growing causes no full collections.
  '-XX:MetaspaceSize=384m -Xms768m',
].join(' ');

const propertiesFor = (s3, ports, token, jvmOptions) => ({
  'spark.connect.grpc.binding.address': '127.0.0.1',
  'spark.connect.grpc.binding.port': ports.connect,
  'spark.connect.authenticate.token': token,
  'spark.ui.port': ports.ui,
  'spark.master.rest.enabled': false,
  'spark.driver.extraJavaOptions': jvmOptions,
  'spark.executor.extraJavaOptions': jvmOptions,
  'spark.driver.memory': '2g',
  'spark.sql.shuffle.partitions': 2,
  'spark.locality.wait': 0,
  'spark.sql.codegen.cache.maxEntries': 2000,
  // Otherwise every session has executors compile and load classes anew.
  'spark.sql.artifact.isolation.enabled': false,
  'spark.hadoop.fs.s3a.endpoint': s3.S3_ENDPOINT,
  'spark.hadoop.fs.s3a.endpoint.region': 'us-east-1',
  'spark.hadoop.fs.s3a.path.style.access': true,
  'spark.hadoop.fs.s3a.access.key': s3.S3_ACCESS_KEY,
  'spark.hadoop.fs.s3a.secret.key': s3.S3_SECRET_KEY,
  'spark.hadoop.fs.s3a.aws.credentials.provider': 'org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider',
});

export async function startCluster(s3, jvmOptions = QUICK_JVM) {
  const home = installSpark();
  const folder = mkdtempSync(join(tmpdir(), 'assay-spark-'));
  const ports = { master: await freePort(), connect: await freePort(), ui: await freePort() };
  const token = randomUUID();
  const properties = Object.entries(propertiesFor(s3, ports, token, jvmOptions)).map((entry) =>
    entry.join(' '),
  );
  writeFileSync(join(folder, 'spark-defaults.conf'), properties.join('\n'));
  const env = {
    PATH: process.env.PATH,
    JAVA_HOME: process.env.JAVA_HOME,
    SPARK_HOME: home,
    SPARK_CONF_DIR: folder,
    SPARK_LOCAL_DIRS: folder,
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_DAEMON_JAVA_OPTS: QUICK_JVM,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  const processes = [];
  function launch(name, program, args) {
    const log = openSync(join(folder, `${name}.log`), 'w');
    // A group of its own, which a worker's executors join.
    const child = spawn(join(home, 'bin', program), args, {
      env,
      cwd: folder,
      stdio: ['ignore', log, log],
      detached: true,
    });
    processes.push({ child, closed: once(child, 'close') });
    return child;
  }
  async function stop() {
    for (const { child } of processes)
      if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    await Promise.all(processes.map(({ closed }) => closed));
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  const master = `spark://127.0.0.1:${ports.master}`;
  const common = ['--host', '127.0.0.1', '--webui-port', '0'];
  launch('master', 'spark-class', [
    'org.apache.spark.deploy.master.Master',
    ...common,
    '--port',
    ports.master,
  ]);
  const workerPids = [1, 2].map((number) => {
    const resources = ['--cores', '1', '--memory', '1g', '--work-dir', join(folder, `worker-${number}`)];
    return launch(`worker-${number}`, 'spark-class', [
      'org.apache.spark.deploy.worker.Worker',
      ...common,
      ...resources,
      master,
    ]).pid;
  });
  const server = launch('connect', 'spark-submit', [
    '--master',
    master,
    '--class',
    'org.apache.spark.sql.connect.service.SparkConnectServer',
    'spark-internal',
  ]);

  const cluster = {
    url: `sc://127.0.0.1:${ports.connect}`,
    token,
    ui: `http://127.0.0.1:${ports.ui}`,
    workerPids,
    serverPid: server.pid,
  };
  const log = () => readFileSync(join(folder, 'connect.log'), 'utf8');
  const isUp = async () =>
    (await readSparkApi(cluster, 'executors').catch(() => [])).length === 3 && (await accepts(ports.connect));
  for (const start = Date.now(); !(await isUp()); await sleep(500)) {
    if (server.exitCode === null && Date.now() - start < START_TIMEOUT_MS) continue;
    const output = log();
    await stop();
    throw new Error(`Spark did not start:\n${output.slice(-5000)}`);
  }
  return { cluster, stop };
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => (socket.destroy(), resolve(true))).on('error', () =>
      resolve(false),
    );
  });
}

/** Reads a path of Spark's monitoring API, such as `jobs?status=running`. */
export async function readSparkApi({ ui }, path) {
  const read = async (url) => (await fetch(`${ui}/api/v1/applications${url}`)).json();
  const [{ id }] = await read('');
  return read(`/${id}/${path}`);
}
