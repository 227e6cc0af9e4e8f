import type { IlpSolver } from '../../../ilp/highs.js';
import { type Constraint, sumAtMost } from '../../../ilp/program.js';
import type { ColoredGraph, Subtree } from '../graph.js';
import { subtreeOf } from '../subtree.js';

export function solveIlp(ilp: IlpSolver, graph: ColoredGraph, start: Subtree): Subtree {
  const objective = graph.weight.subarray(0, graph.firstEdge[graph.vertexCount]);
  const { values, optimal } = ilp.solveInteger({ objective, constraints: treeConstraints(graph) }, { nodeLimit: 1000 });
  if (!values) return start;
  return subtreeOf(
    graph,
    [...values.keys()].filter((edge) => values[edge] === 1),
    optimal,
  );
}

function treeConstraints({ vertexCount, colorCount, color, firstEdge, target }: ColoredGraph): Constraint[] {
  const intoVertex = Array.from({ length: vertexCount }, (): number[] => []);
  const intoColor = Array.from({ length: colorCount }, (): number[] => []);
  const constraints: Constraint[] = [];
  for (let u = 0; u < vertexCount; u++) {
    let bundle: number[] = [];
    for (let e = firstEdge[u]; e < firstEdge[u + 1]; e++) {
      intoVertex[target[e]].push(e);
      intoColor[color[target[e]]].push(e);
      bundle.push(e);
      if (e + 1 < firstEdge[u + 1] && color[target[e + 1]] === color[target[e]]) continue;
      if (u > 0) constraints.push(sumAtMost(bundle, intoVertex[u]));
      bundle = [];
    }
  }
  return [...constraints, ...intoColor.map((edges) => sumAtMost(edges, [], 1))];
}
