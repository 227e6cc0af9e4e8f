import type { Comparison } from './similarity/comparer.js';

export interface TableEntry extends Comparison {
  neighbor: number;
}

const [NEIGHBOR, SIMILARITY, SCORE, EXACT, FIELDS] = [0, 1, 2, 3, 4];

/** Similarities have six decimals. In millionths they are whole numbers, which a float32 holds exactly. */
const MILLION = 1e6;

/**
 * The k best neighbours of each row: highest similarity first, then lowest neighbour number.
 * The content does not depend on the order of the offers, and a repeated offer changes nothing.
 */
export class NeighborTable {
  /** The whole state, for sending and saving. Neighbour numbers are exact up to 16 million. */
  readonly cells: Float32Array;

  constructor(
    readonly rowCount: number,
    private readonly k: number,
    cells?: Float32Array,
  ) {
    this.cells = cells ?? new Float32Array(rowCount * k * FIELDS).fill(-Infinity);
  }

  offer(row: number, neighbor: number, { score, similarity, exact }: Comparison): void {
    const { cells } = this;
    const millionths = Math.round(similarity * MILLION);
    const start = row * this.k * FIELDS;
    const end = start + this.k * FIELDS;
    let at = end;
    for (; at > start; at -= FIELDS) {
      const lead = cells[at - FIELDS + SIMILARITY] - millionths || neighbor - cells[at - FIELDS + NEIGHBOR];
      if (lead === 0) return;
      if (lead > 0) break;
    }
    if (at === end) return;
    cells.copyWithin(at + FIELDS, at, end - FIELDS);
    cells[at + NEIGHBOR] = neighbor;
    cells[at + SIMILARITY] = millionths;
    cells[at + SCORE] = score;
    cells[at + EXACT] = Number(exact);
  }

  /** The similarity under which the row takes no offer. */
  floor(row: number): number {
    return this.cells[((row + 1) * this.k - 1) * FIELDS + SIMILARITY] / MILLION;
  }

  entries(row: number): TableEntry[] {
    const { cells } = this;
    const entries: TableEntry[] = [];
    for (let at = row * this.k * FIELDS; entries.length < this.k && cells[at + NEIGHBOR] >= 0; at += FIELDS) {
      entries.push({
        neighbor: cells[at + NEIGHBOR],
        similarity: cells[at + SIMILARITY] / MILLION,
        score: cells[at + SCORE],
        exact: cells[at + EXACT] === 1,
      });
    }
    return entries;
  }

  /** Offers the other table's row i to our row `rows[i]`. */
  merge(other: NeighborTable, rows: readonly number[]): void {
    rows.forEach((row, i) => other.entries(i).forEach((entry) => this.offer(row, entry.neighbor, entry)));
  }
}
