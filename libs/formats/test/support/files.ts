import { readFileSync, writeFileSync } from 'node:fs';
import { inSharedSession } from './session.js';

const LIMITS = { unpackedBytes: 2 ** 30, columns: 5000, lineBytes: 2 ** 22 };

export const fixture = (path) => readFileSync(`test/fixtures/reading/${path}`);

export const failure = (code, pattern) => ({ code, message: expect.stringMatching(pattern) });

/** Runs work on a file with these bytes. It gets the file's context, and the warnings so far. */
export const withFile = async (bytes, { options = {}, limits = {} }, work) =>
  inSharedSession((session) => {
    const file = { name: 'upload', path: session.newPath('bin') };
    writeFileSync(file.path, bytes);
    const warnings = [];
    const warn = (warning) => warnings.push(warning);
    return work({ session, file, options, limits: { ...LIMITS, ...limits }, warn }, warnings);
  });
