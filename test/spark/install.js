import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ensurePythonTools } from '../../scripts/python-tools.mjs';

const COPY_GOAL = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy';
// The connector must have the version of Spark's own Hadoop, and the others those that it was built with.
const SHA256_BY_JAR = {
  'org.apache.hadoop:hadoop-aws:3.5.0': '66bd9eefb938b1a1657487324b63c13df2d8b17164a1dd24e0ef37b905bc5baa',
  'software.amazon.awssdk:bundle:2.35.4': 'db4b55f24ad1b4e70f17eb1717a4de76a8dadc5a27d764be7c44ff67b2c1c677',
  'software.amazon.s3.analyticsaccelerator:analyticsaccelerator-s3:1.3.1':
    '4959a9747cbb479c73c3ffbcd479bee5b014f8b2880994585a8693fb9d24675e',
};

/** Installs Spark with pip and its S3 connector with Maven, once, and returns Spark's folder. */
export function installSpark() {
  const bin = ensurePythonTools('spark', 'test/spark/requirements.txt');
  const find = 'import importlib.util; print(importlib.util.find_spec("pyspark").origin)';
  const home = dirname(execFileSync(join(bin, 'python'), ['-c', find], { encoding: 'utf8' }));
  const downloads = join(home, 'downloads');
  for (const [artifact, sha256] of Object.entries(SHA256_BY_JAR)) {
    const name = `${artifact.split(':').slice(1).join('-')}.jar`;
    const [download, jar] = [join(downloads, name), join(home, 'jars', name)];
    if (existsSync(jar)) continue;
    console.error(`Installing ${artifact}…`);
    rmSync(download, { force: true });
    const args = [
      '--batch-mode',
      '--quiet',
      COPY_GOAL,
      `-Dartifact=${artifact}`,
      `-DoutputDirectory=${downloads}`,
    ];
    execFileSync('mvn', args, { stdio: ['ignore', 2, 2] });
    if (createHash('sha256').update(readFileSync(download)).digest('hex') !== sha256)
      throw new Error(`${artifact} does not have the expected SHA-256.`);
    renameSync(download, jar);
  }
  return home;
}
