import { accessSync, constants } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

/** Where the tests keep the programs that they install. */
export const TOOLS_DIR = resolve(process.env.ASSAY_TOOLS_DIR ?? '.tools');

/** The folder in which `.ci/run` installs one package from conda-forge. */
export const condaPrefix = (program) => join(TOOLS_DIR, 'conda', program);

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The path of a program on the PATH, or else of the copy that `.ci/run` installed, or else undefined. */
export function findProgram(program, searchPath = process.env.PATH ?? '') {
  return [...searchPath.split(delimiter).filter(Boolean), join(condaPrefix(program), 'bin')]
    .map((folder) => resolve(folder, program))
    .find(isExecutable);
}
