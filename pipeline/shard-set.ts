import { extend, type Range } from '../core/plan/ranges.js';

/** A set of shard numbers at one bit each, since a large run has millions. */
export class ShardSet {
  private bits: Buffer;

  /** @param saved what `toString` gave */
  constructor(saved = '') {
    this.bits = Buffer.from(saved, 'base64');
  }

  has(shard: number): boolean {
    return ((this.bits.at(shard >>> 3) ?? 0) & (1 << (shard & 7))) !== 0;
  }

  add(shard: number): void {
    if (shard >>> 3 >= this.bits.length) this.bits = Buffer.concat([this.bits], 2 * (shard >>> 3) + 1);
    this.bits[shard >>> 3] |= 1 << (shard & 7);
  }

  ranges(): Range[] {
    const ranges: Range[] = [];
    for (let shard = 0; shard < 8 * this.bits.length; shard++) {
      const byte = this.bits[shard >>> 3];
      // Nearly all bytes are full or empty, and are taken at once.
      const span = byte === 0 || byte === 0xff ? 8 : 1;
      if (this.has(shard)) extend(ranges, [shard, shard + span]);
      shard += span - 1;
    }
    return ranges;
  }

  toString(): string {
    return this.bits.toString('base64');
  }
}
