import { CoalescedReads } from '../src/common/coalesced-reads.js';

it('makes one read for those who ask the same at once', async () => {
  const reads = new CoalescedReads();
  let count = 0;
  const ask = (key) => reads.get(key, async () => `${key}${++count}`);
  expect(await Promise.all(['a', 'b', 'a', 'a'].map(ask))).toEqual(['a1', 'b2', 'a1', 'a1']);
  expect(await ask('a')).toBe('a3');
});

it('never answers from a read that began before the question, even one that hangs', async () => {
  const reads = new CoalescedReads();
  let finish;
  let first;
  await new Promise((hasBegun) => {
    first = reads.get('key', () => new Promise((resolve) => hasBegun((finish = resolve))));
  });
  expect(await reads.get('key', async () => 'revoked')).toBe('revoked');
  finish('valid');
  expect(await first).toBe('valid');
});

it('gives a failure to those who shared the read, and to no one after', async () => {
  const reads = new CoalescedReads();
  const fail = () => reads.get('key', () => Promise.reject(new Error('lost')));
  const outcomes = await Promise.allSettled([fail(), fail()]);
  expect(outcomes.map(({ reason }) => reason.message)).toEqual(['lost', 'lost']);
  expect(await reads.get('key', async () => 'back')).toBe('back');
});
