/** Weights by key. They must add up without rounding, as integers do, so that the order of a sum does not matter. */
export type Bag = Map<number, number>;

export function addToBag(bag: Bag, key: number, weight: number): void {
  bag.set(key, (bag.get(key) ?? 0) + weight);
}

/**
 * The overlap Σ min(a[key], b[key]) of one bag with each of many. As an inverted index it visits only the keys that
 * two bags share: a handful for a typical pair of trees.
 */
export class OverlapIndex {
  /** Per key: column, weight, column, weight... */
  private readonly postings = new Map<number, number[]>();
  /** Per column, the overlap with the bag last given to `match`. */
  readonly overlaps: Float64Array;

  constructor(columnCount: number) {
    this.overlaps = new Float64Array(columnCount);
  }

  add(column: number, bag: Bag): void {
    bag.forEach((weight, key) => {
      const list = this.postings.get(key);
      if (list) list.push(column, weight);
      else this.postings.set(key, [column, weight]);
    });
  }

  match(bag: Bag): void {
    const overlaps = this.overlaps.fill(0);
    bag.forEach((weight, key) => {
      const list = this.postings.get(key) ?? [];
      for (let i = 0; i < list.length; i += 2) overlaps[list[i]] += Math.min(weight, list[i + 1]);
    });
  }
}
