import type { Comparison } from '../../../core/similarity/comparer.js';
import { parseHitRow, parseNeighborRow } from '../../../storage/tables.js';
import type { Catalog } from '../catalog.js';

/** A neighbour, or in a search a hit. */
export interface Match extends Comparison {
  id: string;
  name?: string;
  formula?: string;
  qValue?: number;
}

/** Gives a compound's matches, or its `most` best. */
export async function matchFinder(catalog: Catalog): Promise<(id: string, most?: number) => Match[]> {
  if (catalog.run.manifest.command === 'search') {
    const hitsOf = await catalog.rowsById('hits');
    return (id, most) =>
      hitsOf(id, most)
        .map(parseHitRow)
        .map(({ hit, hitName, hitFormula, score, similarity, exact, qValue }) => ({
          id: hit,
          name: hitName,
          formula: hitFormula,
          score,
          similarity,
          exact,
          qValue,
        }));
  }
  const [compounds, indices, neighborsOf] = await Promise.all([
    catalog.compounds(),
    catalog.indices(),
    catalog.rowsById('neighbors'),
  ]);
  return (id, most) =>
    neighborsOf(id, most)
      .map(parseNeighborRow)
      .map(({ neighbor, score, similarity, exact }) => {
        const { name, formula } = compounds[indices.get(neighbor) ?? -1] ?? {};
        return { id: neighbor, name, formula, score, similarity, exact };
      });
}

/** In matrix order. */
export function bestMatches(catalog: Catalog): Promise<(Match | undefined)[]> {
  return catalog.keep('best matches', async () => {
    const matchesOf = await matchFinder(catalog);
    return (await catalog.compounds()).map(({ id }) => matchesOf(id, 1).at(0));
  });
}
