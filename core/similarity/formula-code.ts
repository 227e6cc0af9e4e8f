import { ELEMENTS } from '../chemistry/elements.js';
import { type Formula, monoisotopicMass, parseFormula, rdbe } from '../chemistry/formula.js';
import { hashText, seededRandom } from '../random.js';
import type { FragmentationTree } from '../trees/tree.js';

/** A formula in the shape that comparing needs. */
export interface CodedFormula {
  /** A 32-bit hash that is linear in the atom counts, so the key of a loss is the difference of two keys. */
  readonly key: number;
  /** The key of the formula without its hydrogens. */
  readonly skeletonKey: number;
  readonly mass: number;
  readonly rdbe: number;
  /** Atoms other than hydrogen. */
  readonly heavyAtoms: number;
  readonly atoms: Formula;
}

export interface CodedTree {
  readonly tree: FragmentationTree;
  readonly molecule: CodedFormula;
  readonly fragments: readonly CodedFormula[];
  /** -1 for the root. */
  readonly parents: readonly number[];
}

const ELEMENT_KEYS = Object.fromEntries(
  Object.keys(ELEMENTS).map((symbol) => [symbol, (seededRandom(hashText(symbol))() * 2 ** 32) | 1]),
);

function codeFormula(text: string): CodedFormula {
  const atoms = parseFormula(text);
  let key = 0;
  let heavyAtoms = 0;
  for (const symbol in atoms) {
    key = (key + Math.imul(atoms[symbol], ELEMENT_KEYS[symbol])) | 0;
    if (symbol !== 'H') heavyAtoms += atoms[symbol];
  }
  const skeletonKey = (key - Math.imul(atoms.H ?? 0, ELEMENT_KEYS.H)) | 0;
  return { key, skeletonKey, mass: monoisotopicMass(atoms), rdbe: rdbe(atoms), heavyAtoms, atoms };
}

/** Successive shards share trees, so a tree is coded once for as long as it lives. */
const CODED = new WeakMap<FragmentationTree, CodedTree>();

export function codeTrees(trees: readonly FragmentationTree[]): CodedTree[] {
  // Fragments recur across trees, so each is parsed once.
  const known = new Map<string, CodedFormula>();
  function code(text: string): CodedFormula {
    let coded = known.get(text);
    if (!coded) known.set(text, (coded = codeFormula(text)));
    return coded;
  }
  return trees.map((tree) => {
    const coded = CODED.get(tree) ?? {
      tree,
      molecule: code(tree.molecularFormula),
      fragments: tree.fragments.map((fragment) => code(fragment.molecularFormula)),
      parents: [-1, ...tree.losses.map((loss) => loss.source)],
    };
    CODED.set(tree, coded);
    return coded;
  });
}
