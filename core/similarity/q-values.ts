/**
 * Real unrelated compounds reach a high similarity more often than decoys do, since their formulas and fragments belong
 * together. docs/similarity.md gives the counts.
 */
const FALSE_HITS_PER_DECOY_HIT = 2;

/**
 * The q-value of each library hit, in the shape of `targetHits`. Both arguments hold, per query, the similarities of
 * its best hits. The false discovery rate at a threshold is (2 · decoy hits + 1) / library hits, counting those that
 * reach it, and a hit's q-value is the least rate at which it is accepted.
 */
export function qValues(targetHits: number[][], decoyHits: number[][]): number[][] {
  const targets = Float64Array.from(targetHits.flat()).sort();
  const decoys = Float64Array.from(decoyHits.flat()).sort();
  const qValueOf = new Map<number, number>();
  let least = 1;
  let decoysBelow = 0;
  targets.forEach((threshold, targetsBelow) => {
    if (qValueOf.has(threshold)) return;
    while (decoys[decoysBelow] < threshold) decoysBelow++;
    const falseHits = FALSE_HITS_PER_DECOY_HIT * (decoys.length - decoysBelow) + 1;
    least = Math.min(least, falseHits / (targets.length - targetsBelow));
    qValueOf.set(threshold, least);
  });
  return targetHits.map((hits) => hits.map((similarity) => qValueOf.get(similarity) ?? 1));
}
