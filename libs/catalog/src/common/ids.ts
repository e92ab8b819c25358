import { randomBytes } from 'node:crypto';

export type IdPrefix =
  'prj' | 'key' | 'upl' | 'ds' | 'mdl' | 'job' | 'wfl' | 'sch' | 'whk' | 'man' | 'mrg' | 'his';

let lastTick = 0n;

/** An unguessable id that sorts after every earlier one of this process. */
export function newId(prefix: IdPrefix): string {
  const tick = BigInt(Date.now()) << 16n;
  lastTick = tick > lastTick ? tick : lastTick + 1n;
  return `${prefix}_${lastTick.toString(16).padStart(16, '0')}${randomBytes(8).toString('hex')}`;
}
