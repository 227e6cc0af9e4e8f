/**
 * The pairs are cut into tiles by cutting the trees into bands. A pair costs about weight(a)·weight(b), so bands of
 * equal weight give tiles of equal cost, and the plan is two numbers however many tiles there are.
 *
 *            fresh   | reused
 *          0   1   2 | 3   4
 *     0  [ 9] [0] [1]|[2] [3]      Pairs of two reused trees are known already, and get no tile.
 *     1       [10][4]|[5] [6]      The diagonal tiles cost half, so they come last and even out the end.
 *     2           [11]|[7] [8]
 */
export interface TileGrid {
  freshBands: number;
  bands: number;
}

/** Bounds a tile's result at 4 MB of scores. */
const MAX_BAND_TREES = 1024;

/** Every tile prepares its trees anew, so a small run gets just two bands: one whole tile beside two halves. */
const SMALL_RUN = { bands: 2, minTrees: 32 };

export interface BandLimit {
  weight: number;
  trees: number;
}

export function tileBandLimit(treeCount: number, shardSeconds: number): BandLimit {
  const trees = Math.max(Math.ceil(treeCount / SMALL_RUN.bands), SMALL_RUN.minTrees);
  return { weight: Math.sqrt(shardSeconds), trees: Math.min(trees, MAX_BAND_TREES) };
}

/** Gathers items into bands as they stream by. */
export class BandCutter<Item> {
  private items: Item[] = [];
  private weight = 0;

  constructor(private readonly limit: BandLimit) {}

  /** Returns the band before this item, if the item did not fit into it. */
  add(item: Item, weight: number): Item[] | undefined {
    const full = this.items.length >= this.limit.trees || this.weight + weight > this.limit.weight;
    const closed = full ? this.close() : undefined;
    this.items.push(item);
    this.weight += weight;
    return closed;
  }

  close(): Item[] | undefined {
    const band = this.items;
    this.items = [];
    this.weight = 0;
    return band.length > 0 ? band : undefined;
  }
}

export function tileCount({ freshBands, bands }: TileGrid): number {
  return freshBands * bands - (freshBands * (freshBands - 1)) / 2;
}

export function tileAt({ freshBands, bands }: TileGrid, tile: number): { row: number; column: number } {
  let rest = tile;
  for (let row = 0; row < freshBands; row++) {
    const tilesInRow = bands - row - 1;
    if (rest < tilesInRow) return { row, column: row + 1 + rest };
    rest -= tilesInRow;
  }
  return { row: rest, column: rest };
}
