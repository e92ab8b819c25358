/** Updates that end when the client unsubscribes, or when its key stops working. */
export function subscription<T>(
  watch: (signal: AbortSignal) => AsyncIterable<T>,
  checkKey: () => Promise<unknown>,
): AsyncIterableIterator<T> {
  const unsubscribed = new AbortController();
  async function* guarded(): AsyncGenerator<T> {
    for await (const update of watch(unsubscribed.signal)) {
      await checkKey();
      yield update;
    }
  }
  const updates = guarded();
  const iterator: AsyncIterableIterator<T> = {
    next: () => updates.next(),
    // A generator's own return would wait for the next update, which may never come.
    return: () => {
      unsubscribed.abort();
      return updates.return(undefined);
    },
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}
