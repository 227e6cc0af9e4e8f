/** Whole-number weights by key. They add up without rounding, so the order of a sum does not matter. */
export type Bag = Map<number, number>;

export function addToBag(bag: Bag, key: number, weight: number): void {
  bag.set(key, (bag.get(key) ?? 0) + weight);
}

/**
 * The overlaps Σ min(a[key], b[key]) of one tree's bags, one of each kind, with those of many trees. As an inverted
 * index it visits only the keys that two bags share: a handful for a typical pair.
 */
export class OverlapIndex {
  /** At column · kinds + kind: the overlap with the bags last given to `match`. */
  readonly overlaps: Float64Array;
  /** By kind and key: a place in `overlaps`, a weight, a place, a weight... */
  private readonly postings: Map<number, number[]>[];

  constructor(columnCount: number, kinds: number) {
    this.overlaps = new Float64Array(columnCount * kinds);
    this.postings = Array.from({ length: kinds }, () => new Map<number, number[]>());
  }

  add(column: number, bags: Bag[]): void {
    this.postings.forEach((postings, kind) => {
      const place = column * bags.length + kind;
      bags[kind].forEach((weight, key) => {
        const list = postings.get(key);
        if (list) list.push(place, weight);
        else postings.set(key, [place, weight]);
      });
    });
  }

  match(bags: Bag[]): void {
    const overlaps = this.overlaps.fill(0);
    this.postings.forEach((postings, kind) => {
      bags[kind].forEach((weight, key) => {
        const list = postings.get(key);
        if (list) for (let i = 0; i < list.length; i += 2) overlaps[list[i]] += Math.min(weight, list[i + 1]);
      });
    });
  }
}
