/**
 * The q-value of each library hit, in the shape of `targetHits`. Both arguments hold, per query, the similarities of its
 * best hits. The false discovery rate at a threshold is (decoy hits + 1) / library hits, counting those that reach it,
 * and a hit's q-value is the least rate at which it is accepted.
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
    least = Math.min(least, (decoys.length - decoysBelow + 1) / (targets.length - targetsBelow));
    qValueOf.set(threshold, least);
  });
  return targetHits.map((hits) => hits.map((similarity) => qValueOf.get(similarity) ?? 1));
}
