/** Decodes any number of frames, in chunks of up to 128 KB. It throws if they are damaged or cut short. */
export type ZstdDecoder = (input: Iterable<Uint8Array>) => Generator<Uint8Array>;

/** The reference decoder, as WebAssembly, since Node 20 has none. It verifies checksums. */
export async function loadZstd(): Promise<ZstdDecoder> {
  const { ZSTDDecoder } = await import('zstddec/stream');
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return function* (input) {
    // On an error the library yields empty chunks for ever. A sound step with no output consumes at least a byte.
    let emptyStepsLeft = 0;
    function* counted(): Generator<Uint8Array> {
      for (const block of input) {
        emptyStepsLeft = block.length;
        yield block;
      }
    }
    for (const chunk of decoder.decodeStreaming(counted())) {
      if (chunk.length > 0) yield chunk;
      else if (--emptyStepsLeft < 0) throw new Error('The Zstandard decoder makes no progress.');
    }
  };
}
