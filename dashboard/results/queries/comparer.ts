import type { Comparer } from '../../../core/similarity/comparer.js';
import type { FragmentationTree } from '../../../core/trees/tree.js';
import type { Catalog } from '../catalog.js';

/**
 * Compares as the run did, but always by the sparse aligner, which gives the same scores and runs in a browser. It
 * loads on first use, so that the page opens sooner.
 */
export async function comparerFor(
  catalog: Catalog,
  rows: FragmentationTree[],
  columns: FragmentationTree[],
): Promise<Comparer> {
  const { createComparer } = await import('../../../core/similarity/comparer.js');
  return createComparer(rows, columns, { ...catalog.run.manifest.settings, aligner: 'sparse' });
}
