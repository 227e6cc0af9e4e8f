/**
 * Fills a tree's bags, one of each kind. Weights under one key add up. They are whole numbers, so that no sum depends
 * on the order of its terms.
 */
export type FillBags = (put: (kind: number, key: number, weight: number) => void) => void;

/**
 * The overlaps Σ min(a[key], b[key]) of one tree's bags with those of many trees. As an inverted index it visits only
 * the keys that two bags share: a few dozen for a typical pair.
 */
export class OverlapIndex {
  /** At column · kinds + kind: the overlap with the bags last given to `match`. */
  readonly overlaps: Float64Array;
  /** By kind, the number of each key. */
  private readonly ids: Map<number, number>[];
  /** The postings of key number i lie from starts[i] to starts[i + 1]: a place in `overlaps`, a weight, a place... */
  private readonly starts: Int32Array;
  private readonly postings: Int32Array;
  /** By key number; all 0 between calls. */
  private readonly rowWeights: Int32Array;

  constructor(columns: readonly FillBags[], kinds: number) {
    this.overlaps = new Float64Array(columns.length * kinds);
    this.ids = Array.from({ length: kinds }, () => new Map<number, number>());
    const { entries, idCount } = this.collect(columns);
    this.rowWeights = new Int32Array(idCount);

    // A counting sort by key number. Filling from the back turns each end into a start.
    const starts = (this.starts = new Int32Array(idCount + 1));
    const postings = (this.postings = new Int32Array((2 * entries.length) / 3));
    for (let i = 0; i < entries.length; i += 3) starts[entries[i]] += 2;
    for (let id = 0; id < idCount; id++) starts[id + 1] += starts[id];
    for (let i = entries.length - 3; i >= 0; i -= 3) {
      const at = (starts[entries[i]] -= 2);
      postings[at] = entries[i + 1];
      postings[at + 1] = entries[i + 2];
    }
  }

  match(fill: FillBags): void {
    const { overlaps, starts, postings, rowWeights } = this;
    const shared: number[] = [];
    fill((kind, key, weight) => {
      const id = this.ids[kind].get(key);
      if (id === undefined) return;
      if (rowWeights[id] === 0) shared.push(id);
      rowWeights[id] += weight;
    });
    overlaps.fill(0);
    for (const id of shared) {
      const weight = rowWeights[id];
      for (let at = starts[id], end = starts[id + 1]; at < end; at += 2) {
        // The lesser of the two weights, without a branch that the processor could not predict.
        const excess = (postings[at + 1] - weight) | 0;
        overlaps[postings[at]] += weight + (excess & (excess >> 31));
      }
      rowWeights[id] = 0;
    }
  }

  /** Numbers the keys, and lists a triple for each key of each bag: its number, the bag's place, its weight. */
  private collect(columns: readonly FillBags[]): { entries: Int32Array; idCount: number } {
    let entries = new Int32Array(3 * 1024);
    let length = 0;
    const latestEntry: number[] = [];
    columns.forEach((fill, column) => {
      const first = length;
      fill((kind, key, weight) => {
        let id = this.ids[kind].get(key);
        if (id === undefined) this.ids[kind].set(key, (id = latestEntry.push(-1) - 1));
        if (latestEntry[id] < first) {
          if (length === entries.length) entries = doubled(entries);
          latestEntry[id] = length;
          entries[length] = id;
          entries[length + 1] = column * this.ids.length + kind;
          length += 3;
        }
        entries[latestEntry[id] + 2] += weight;
      });
    });
    return { entries: entries.subarray(0, length), idCount: latestEntry.length };
  }
}

function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * values.length);
  larger.set(values);
  return larger;
}
