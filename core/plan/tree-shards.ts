/** What planning needs to know of a block of compounds: one value per compound. */
export interface BlockCosts {
  seconds: number[];
  splittable: boolean[];
}

/** One of `count` ranges of a heavy compound's formula candidates. */
export interface CandidateShard {
  block: number;
  compound: number;
  index: number;
  count: number;
}

/** The compounds `from` up to `to` of a block. A heavy compound stands alone, and names its candidate shards. */
export interface TreeShard {
  block: number;
  from: number;
  to: number;
  candidateShards: number[];
}

/** Every range repeats the work on the spectrum, so more than this gain nothing. */
const MAX_RANGES = 32;

/** A small run gets smaller shards, so that every thread has work and the progress bar moves. */
const SMALL_RUN = { shards: 48, minSeconds: 0.1 };

export function planTreeShards(
  blocks: readonly BlockCosts[],
  shardSeconds: number,
): { candidates: CandidateShard[]; trees: TreeShard[] } {
  const total = blocks.reduce((sum, { seconds }) => seconds.reduce((a, b) => a + b, sum), 0);
  const target = Math.min(shardSeconds, Math.max(total / SMALL_RUN.shards, SMALL_RUN.minSeconds));
  const candidates: CandidateShard[] = [];
  const trees: TreeShard[] = [];

  blocks.forEach(({ seconds, splittable }, block) => {
    let room = -1;
    seconds.forEach((cost, compound) => {
      const ranges = splittable[compound] ? Math.min(Math.floor(cost / shardSeconds), MAX_RANGES) : 1;
      const shard: TreeShard = { block, from: compound, to: compound + 1, candidateShards: [] };
      if (ranges > 1) {
        for (let index = 0; index < ranges; index++) {
          shard.candidateShards.push(candidates.length);
          candidates.push({ block, compound, index, count: ranges });
        }
        trees.push(shard);
        room = -1;
      } else if (cost > room) {
        trees.push(shard);
        room = target - cost;
      } else {
        trees[trees.length - 1].to++;
        room -= cost;
      }
    });
  });
  return { candidates, trees };
}
