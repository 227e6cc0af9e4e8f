// The definition of the score, with none of the product's alignment code: try every way to build the alignment tree.
import { scoringSettings } from '../../../core/alignment/presets.js';
import type { AlignmentSettings } from '../../../core/alignment/settings.js';
import { type Formula, formatFormula, parseFormula, subtractFormulas } from '../../../core/chemistry/formula.js';
import type { FragmentationTree } from '../../../core/trees/tree.js';

interface Node {
  formula: Formula;
  parent?: Node;
  children: Node[];
}

function nodesOf(tree: FragmentationTree): Node[] {
  const nodes: Node[] = tree.fragments.map((f) => ({ formula: parseFormula(f.molecularFormula), children: [] }));
  for (const { source, target } of tree.losses) {
    nodes[target].parent = nodes[source];
    nodes[source].children.push(nodes[target]);
  }
  return nodes;
}

const heavy = (formula: Formula) =>
  Object.entries(formula).reduce((sum, [symbol, count]) => sum + (symbol === 'H' ? 0 : Math.abs(count)), 0);
const size = (nodes: Node[]): number => nodes.reduce((sum, node) => sum + 1 + size(node.children), 0);
const without = (nodes: Node[], node: Node) => nodes.filter((other) => other !== node);
const splits = (nodes: Node[]) =>
  Array.from({ length: 2 ** nodes.length }, (_, set) =>
    [1, 0].map((bit) => nodes.filter((_, i) => ((set >> i) & 1) === bit)),
  );

export function bruteForceScore(a: FragmentationTree, b: FragmentationTree, settings: AlignmentSettings): number {
  const s = scoringSettings(settings);
  const local = s.alignmentMode === 'local';
  const leaveOut = (...forests: Node[][]) => (local ? 0 : -s.gapCost * size(forests.flat()));

  function fragments(x: Node, y: Node) {
    if (s.alignBy === 'losses') return 0;
    const equal = formatFormula(x.formula) === formatFormula(y.formula);
    return equal ? s.fragmentMatch + s.fragmentMatchPerAtom * heavy(x.formula) : -s.fragmentMismatchCost;
  }

  function losses(x: Formula, y: Formula) {
    if (s.alignBy === 'fragments') return 0;
    if (formatFormula(x) === formatFormula(y)) return s.lossMatch + s.lossMatchPerAtom * heavy(x);
    return -s.lossMismatchCost - s.lossMismatchCostPerAtom * heavy(subtractFormulas(x, y));
  }

  const match = (from: Node, x: Node, y: Node) =>
    losses(subtractFormulas(from.formula, x.formula), subtractFormulas(y.parent!.formula, y.formula)) +
    fragments(x, y) +
    forests(x.children, y.children);

  /** At least one of `xs`, the children of a joined node, is matched. */
  const join = (xs: Node[], ys: Node[]): number =>
    Math.max(
      ...xs.flatMap((x) =>
        ys.map((y) => {
          const rest = [without(xs, x), without(ys, y)] as const;
          return match(x.parent!.parent!, x, y) - s.joinCost + Math.max(leaveOut(...rest), join(...rest));
        }),
      ),
    );

  const skipOne = (xs: Node[], ys: Node[]) =>
    xs.flatMap((x) =>
      splits(ys)
        .filter(([taken]) => taken.length > 0)
        .map(([taken, rest]) => {
          const asGap = forests(x.children, taken) - s.gapCost;
          return Math.max(asGap, s.joins ? join(x.children, taken) : -Infinity) + forests(without(xs, x), rest);
        }),
    );

  function forests(xs: Node[], ys: Node[]): number {
    const matches = xs.flatMap((x) => ys.map((y) => match(x.parent!, x, y) + forests(without(xs, x), without(ys, y))));
    return Math.max(leaveOut(xs, ys), ...matches, ...skipOne(xs, ys), ...skipOne(ys, xs));
  }

  const [us, vs] = [a, b].map((tree) => nodesOf(tree).slice(0, local ? undefined : 1));
  return Math.max(...us.flatMap((u) => vs.map((v) => Math.max(0, fragments(u, v)) + forests(u.children, v.children))));
}
