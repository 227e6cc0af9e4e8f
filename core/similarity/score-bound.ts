import type { CodedTree } from './formula-code.js';
import { type FillBags, OverlapIndex } from './overlap-index.js';

/** Odd multipliers that keep the keys of fragments, losses and edges apart. */
const LOSS = 0x2545f491;
const EDGE = 0x6c8e9cf5;
/** A root pair earns 5 + n, of which the bags count 3 + n. */
const ROOT_PAIR_EXTRA = 2;

/**
 * An upper bound on the default alignment score that forgets the trees' shapes.
 *
 * With f and l heavy atoms in the fragment and the loss, a matched pair of edges earns
 *
 *   equal fragments only   (5 + f) − 2 or less  ≤  (3 + f)
 *   equal losses only      (5 + l) − 3          =            (2 + l)
 *   both                   (5 + f) + (5 + l)    =  (3 + f) + (2 + l) + 5
 *
 * and otherwise less than nothing. Each node is matched at most once, by its own loss or by that joined with its
 * parent's. So put these weights in a bag for each tree, under the keys of the fragment, of either loss, and of fragment
 * and loss together: no alignment earns more than the overlap of two bags. Colliding keys only raise the overlap.
 */
function matchable({ fragments, parents }: CodedTree): FillBags {
  return (put) =>
    fragments.forEach((fragment, node) => {
      put(0, fragment.key, 3 + fragment.heavyAtoms);
      for (let above = parents[node], steps = 0; above >= 0 && steps < 2; above = parents[above], steps++) {
        const lossKey = Math.imul(fragments[above].key - fragment.key, LOSS);
        put(0, lossKey, 2 + fragments[above].heavyAtoms - fragment.heavyAtoms);
        put(0, (lossKey + Math.imul(fragment.key, EDGE)) | 0, 5);
      }
    });
}

/** For a row, gives a bound on its score against each column. The array is reused. */
export function createScoreBounds(columns: readonly CodedTree[]): (row: CodedTree) => Float64Array {
  const index = new OverlapIndex(columns.map(matchable), 1);
  return (row) => {
    index.match(matchable(row));
    const bounds = index.overlaps;
    for (let column = 0; column < bounds.length; column++) if (bounds[column] > 0) bounds[column] += ROOT_PAIR_EXTRA;
    return bounds;
  };
}
