import { formatFormula, isSubformula, monoisotopicMass, parseFormula, subtractFormulas } from '../chemistry/formula.js';
import { hashText, seededRandom } from '../random.js';
import type { FragmentationTree } from '../trees/tree.js';

const DRAWS_PER_LOSS = 50;

/** One decoy for each library tree: its root and shape, with losses drawn from the whole library. */
export function decoyTrees(library: readonly FragmentationTree[]): FragmentationTree[] {
  const pool = library.flatMap((tree) => tree.losses.map((loss) => parseFormula(loss.molecularFormula)));
  return library.map((tree) => {
    const random = seededRandom(hashText(tree.id));
    const decoy: FragmentationTree = { ...tree, id: `decoy:${tree.id}`, fragments: [tree.fragments[0]], losses: [] };
    for (const { source: wanted, target } of tree.losses) {
      const source = Math.min(wanted, decoy.fragments.length - 1);
      const parent = parseFormula(decoy.fragments[source].molecularFormula);
      for (let draw = 0; draw < DRAWS_PER_LOSS; draw++) {
        const loss = pool[Math.floor(random() * pool.length)];
        const molecularFormula = isSubformula(loss, parent) && formatFormula(subtractFormulas(parent, loss));
        if (!molecularFormula) continue;
        const id = decoy.fragments.length;
        const mz = decoy.fragments[source].mz - monoisotopicMass(loss);
        decoy.fragments.push({ id, molecularFormula, mz, intensity: tree.fragments[target].intensity });
        decoy.losses.push({ source, target: id, molecularFormula: formatFormula(loss) });
        break;
      }
    }
    return decoy;
  });
}
