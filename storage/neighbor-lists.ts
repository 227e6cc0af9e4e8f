import type { TableEntry } from '../core/neighbor-table.js';
import type { NeighborRow } from './tables.js';

/** The rows of neighbors.tsv by index in `ids`. Rows that name any other compound are left out. */
export function neighborLists(ids: readonly string[], rows: Iterable<NeighborRow>): TableEntry[][] {
  const indices = new Map(ids.map((id, index) => [id, index]));
  const lists = ids.map((): TableEntry[] => []);
  for (const { id, neighbor: neighborId, score, similarity, exact } of rows) {
    const [index, neighbor] = [indices.get(id), indices.get(neighborId)];
    if (index !== undefined && neighbor !== undefined) lists[index].push({ neighbor, score, similarity, exact });
  }
  return lists;
}
