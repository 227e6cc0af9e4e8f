import type { FragmentationTree } from '../trees/tree.js';
import type { FormulaTable } from './formula-table.js';

export const NONE = -1;

/** A tree with its nodes in preorder, so that the nodes below `u` are those from `u + 1` up to `end[u]`. */
export interface IndexedTree {
  size: number;
  /** The node's id in the tree as it was given. */
  fragmentId: number[];
  parent: number[];
  end: number[];
  children: number[][];
  /** Ids in a `FormulaTable`: of the node, of the loss from its parent, and of the loss from its grandparent. */
  fragment: number[];
  loss: number[];
  joinedLoss: number[];
}

export function indexTree({ fragments, losses }: FragmentationTree, formulas: FormulaTable): IndexedTree {
  const targets = fragments.map((): number[] => []);
  for (const { source, target } of losses) targets[source].push(target);
  const size = fragments.length;
  const tree: IndexedTree = {
    size,
    fragmentId: [],
    parent: [],
    end: [],
    children: [],
    fragment: [],
    loss: [],
    joinedLoss: [],
  };
  const pending = [[0, NONE]];
  for (let node = 0; node < size; node++) {
    const [id, parent] = pending.pop()!;
    const grandparent = parent === NONE ? NONE : tree.parent[parent];
    const fragment = formulas.parse(fragments[id].molecularFormula);
    tree.fragmentId.push(id);
    tree.parent.push(parent);
    tree.end.push(node + 1);
    tree.children.push([]);
    tree.fragment.push(fragment);
    tree.loss.push(parent === NONE ? NONE : formulas.subtract(tree.fragment[parent], fragment));
    tree.joinedLoss.push(grandparent === NONE ? NONE : formulas.subtract(tree.fragment[grandparent], fragment));
    if (parent !== NONE) tree.children[parent].push(node);
    for (const target of targets[id].reverse()) pending.push([target, node]);
  }
  for (let node = size - 1; node > 0; node--) {
    tree.end[tree.parent[node]] = Math.max(tree.end[tree.parent[node]], tree.end[node]);
  }
  return tree;
}

/** An order by content. A pair is always solved in this order, so that a spent budget cannot make it asymmetric. */
export function comesFirst(a: FragmentationTree, b: FragmentationTree): boolean {
  const content = ({ fragments, losses }: FragmentationTree): string =>
    [...fragments.map((fragment) => fragment.molecularFormula), ...losses.map((loss) => loss.source)].join();
  return content(a) <= content(b);
}
