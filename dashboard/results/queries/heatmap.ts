import { UsageError } from '../../../core/errors.js';
import { averageLinkage, leafOrder, type Merge, neighborLinkage } from '../../../core/network/linkage.js';
import type { FragmentationTree } from '../../../core/trees/tree.js';
import type { Catalog } from '../catalog.js';
import { comparerFor } from './comparer.js';
import { query, wholeNumber } from './query.js';

/** Clustering on all pairs takes a fraction of a second up to here. Larger runs cluster on their neighbours. */
const MAX_FULLY_CLUSTERED = 400;
const TILE_CELLS = 64;

/** The similarities of some compounds with some others. Without a stored score, a pair is aligned on the spot. */
async function similaritiesOf(
  catalog: Catalog,
  rows: number[],
  columns: number[],
): Promise<(row: number, column: number) => number> {
  const [file, scoreOf] = await Promise.all([catalog.file('trees'), catalog.scores()]);
  const treesOf = (indices: number[]): FragmentationTree[] => indices.map((index) => file.value(index)!);
  const comparer = await comparerFor(catalog, treesOf(rows), treesOf(columns));
  return (row, column) => {
    if (rows[row] === columns[column]) return 1;
    if (scoreOf) return comparer.similarity(row, column, scoreOf(rows[row], columns[column]));
    return comparer.compare(row, column).similarity;
  };
}

/** `merges` is given only if they rest on all pairs. */
function clustering(catalog: Catalog): Promise<{ order: number[]; merges?: Merge[] }> {
  return catalog.keep('clustering', async () => {
    const count = Math.min((await catalog.compounds()).length, (await catalog.file('trees')).count);
    if (count > MAX_FULLY_CLUSTERED || !(await catalog.scores())) {
      return { order: leafOrder(count, neighborLinkage(await catalog.neighbors(count))) };
    }
    const all = Array.from({ length: count }, (_, index) => index);
    const merges = averageLinkage(count, await similaritiesOf(catalog, all, all));
    return { order: leafOrder(count, merges), merges };
  });
}

export const heatmap = query({}, async (catalog) => {
  const [compounds, { order, merges }] = await Promise.all([catalog.compounds(), clustering(catalog)]);
  return {
    compounds: order.map((index) => ({ index, id: compounds[index].id, name: compounds[index].name })),
    merges,
    tileCells: TILE_CELLS,
  };
});

/** A square of the heat map, row by row. It takes every `step`-th compound, so it costs the same at any zoom. */
export const tile = query(
  { step: wholeNumber.min(1), row: wholeNumber, column: wholeNumber },
  async (catalog, { step, row, column }) => {
    const { order } = await clustering(catalog);
    const [rows, columns] = [row, column].map((position) =>
      order.slice(position * TILE_CELLS * step, (position + 1) * TILE_CELLS * step).filter((_, i) => i % step === 0),
    );
    if (rows.length === 0 || columns.length === 0) throw new UsageError('This tile lies outside the heat map.');
    const similarityOf = await similaritiesOf(catalog, rows, columns);
    return rows.map((_, r) => columns.map((_, c) => similarityOf(r, c)));
  },
);
