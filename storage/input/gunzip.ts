import { createGunzip } from 'node:zlib';
import { FragtreeError, messageOf } from '../../core/errors.js';
import { LIMITS } from '../../core/formats/limits.js';

export function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

/**
 * Inflates a gzip stream. All that precedes any damage is delivered before the error is thrown; a stream pipeline
 * would drop what it had buffered.
 */
export async function* gunzip(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const stream = createGunzip({ chunkSize: 65_536 });
  const ready: Buffer[] = [];
  let failure: unknown;
  let inflated = 0;
  let wake = (): void => undefined;
  stream.on('data', (piece: Buffer) => ready.push(piece));
  stream.on('error', (error) => (failure = error));
  const closed = new Promise<void>((resolve) => stream.on('close', resolve));
  void closed.then(() => wake());

  function* drain(): Generator<Buffer> {
    for (const piece of ready.splice(0)) {
      inflated += piece.length;
      yield piece;
    }
    if (failure) throw new FragtreeError(`damaged or truncated gzip: ${messageOf(failure)}`);
    if (inflated > Math.max(LIMITS.inflatedFreely, LIMITS.inflationRatio * stream.bytesWritten)) {
      throw new FragtreeError(`over a limit: the gzip inflates more than ${LIMITS.inflationRatio}-fold`);
    }
  }

  try {
    for await (const piece of pieces) {
      // Small portions, as each can inflate a thousandfold.
      for (let at = 0; at < piece.length && !stream.destroyed; at += 16_384) {
        await new Promise<void>((resolve) => {
          wake = resolve; // a failing write never calls back
          stream.write(piece.subarray(at, at + 16_384), () => resolve());
        });
        yield* drain();
      }
    }
    stream.end();
    await closed;
    yield* drain();
  } finally {
    stream.destroy();
  }
}
