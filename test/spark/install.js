import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ensurePythonTools } from '../../scripts/python-tools.mjs';

const MAVEN = process.env.MAVEN_REPOSITORY ?? 'https://repo.maven.apache.org/maven2';
// The connector must have the version of Spark's own Hadoop, and the others those that it was built with.
const JARS = {
  'org/apache/hadoop/hadoop-aws/3.5.0/hadoop-aws-3.5.0.jar':
    '66bd9eefb938b1a1657487324b63c13df2d8b17164a1dd24e0ef37b905bc5baa',
  'software/amazon/awssdk/bundle/2.35.4/bundle-2.35.4.jar':
    'db4b55f24ad1b4e70f17eb1717a4de76a8dadc5a27d764be7c44ff67b2c1c677',
  'software/amazon/s3/analyticsaccelerator/analyticsaccelerator-s3/1.3.1/analyticsaccelerator-s3-1.3.1.jar':
    '4959a9747cbb479c73c3ffbcd479bee5b014f8b2880994585a8693fb9d24675e',
};

/** Installs Spark from PyPI and its S3 connector from Maven Central, once, and answers with Spark's folder. */
export function installSpark() {
  const bin = ensurePythonTools('spark', 'test/spark/requirements.txt');
  const find = 'import importlib.util; print(importlib.util.find_spec("pyspark").origin)';
  const home = dirname(execFileSync(join(bin, 'python'), ['-c', find], { encoding: 'utf8' }));
  for (const [path, digest] of Object.entries(JARS)) {
    const jar = join(home, 'jars', basename(path));
    if (existsSync(jar)) continue;
    execFileSync('curl', ['-fsSL', '--retry', '3', '-o', `${jar}.part`, `${MAVEN}/${path}`], {
      stdio: 'inherit',
    });
    if (
      createHash('sha256')
        .update(readFileSync(`${jar}.part`))
        .digest('hex') !== digest
    )
      throw new Error(`${path} is not the file that was expected.`);
    renameSync(`${jar}.part`, jar);
  }
  return home;
}
