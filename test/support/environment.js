import { runInContext } from 'node:vm';
import { TestEnvironment } from 'jest-environment-node';

// Not Date or the timers, which fake timers replace.
const BUILT_INS = `Array ArrayBuffer BigInt Boolean DataView Float32Array Float64Array Int8Array Int16Array
  Int32Array JSON Map Math Number Object Reflect Set String Symbol Uint8Array Uint16Array Uint32Array WeakMap`;

/**
 * In Jest's sandbox each read of a global goes through a proxy, which makes `Math.exp` in a loop many
 * times slower. A top-level constant of the same name is found first, and V8 can inline it.
 */
export default class Environment extends TestEnvironment {
  constructor(...args) {
    super(...args);
    runInContext(`const { ${BUILT_INS.split(/\s+/).join()} } = globalThis;`, this.context);
  }
}
