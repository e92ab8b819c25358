// Compiles libs/ml/assembly to WebAssembly, and writes it as a module, since libs/ml reads no files.
import { Buffer } from 'node:buffer';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const OUT = 'libs/ml/src/kernels/generated';
const FLAGS = `libs/ml/assembly/index.ts --outFile kernels.wasm --optimizeLevel 3 --shrinkLevel 0 --noAssert --debug --runtime stub --disableWarning 112
  --enable simd,threads --importMemory --sharedMemory --noExportMemory --initialMemory 1 --maximumMemory 65536`;

/** A call in an inner loop costs more than the helper. The mark is added here, since it is not valid TypeScript to the linters. */
function withHelpersInline(path, source) {
  return source.replace(
    path.endsWith('common.ts') ? /^(?=(export )?function)/gm : /^(?=function)/gm,
    '@inline ',
  );
}

let wasm;
const { error } = await asc.main(FLAGS.split(/\s+/), {
  stdout: process.stdout,
  stderr: process.stderr,
  readFile: (path) => (existsSync(path) ? withHelpersInline(path, readFileSync(path, 'utf8')) : null),
  writeFile: (_name, bytes) => (wasm = bytes),
});
if (error) throw error;
mkdirSync(OUT, { recursive: true });
writeFileSync(
  `${OUT}/wasm.ts`,
  `export const WASM_BASE64: string = '${Buffer.from(wasm).toString('base64')}';\n`,
);
