import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runProgram } from '../support/command.js';

it('says how to get MinIO on a machine that has none', async () => {
  const empty = mkdtempSync(join(tmpdir(), 'assay-no-tools-'));
  const { code, stderr } = await runProgram(process.execPath, ['scripts/test-production.mjs'], {
    env: { PATH: empty, ASSAY_TOOLS_DIR: empty },
  }).finally(() => rmSync(empty, { recursive: true }));
  expect(code).toBe(1);
  expect(stderr).toMatch(/minio, which was not found[^]*micromamba create .* conda-forge minio-server/);
});
